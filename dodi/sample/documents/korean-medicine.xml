<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up classification of uneven depth, for trying Dodi. -->
<level_a>body(인체)
  <level_b>internal department(내과)
    <level_c>respiratory diseases(호흡기질환)
      <level_d>upper airway(상기도)
        <level_e>common cold(감기)</level_e>
        <level_e>sore throat(인후염)</level_e>
        <level_e>hoarseness(실음)</level_e>
      </level_d>
      <level_d>lower airway(하기도)
        <level_e>bronchitis(기관지염)</level_e>
        <level_e>pleurisy(흉막염)</level_e>
        <level_e>asthma(천식)</level_e>
      </level_d>
    </level_c>
    <level_c>digestive diseases(소화기질환)
      <level_d>stomach(위장)
        <level_e>gastroptosis(위하수증)</level_e>
        <level_e>indigestion(소화불량)</level_e>
        <level_e>nausea(오심)</level_e>
      </level_d>
      <level_d>intestine(장)
        <level_e>constipation(변비)</level_e>
        <level_e>diarrhoea(설사)</level_e>
      </level_d>
    </level_c>
    <level_c>circulatory diseases(순환기질환)
      <level_d>palpitation(심계)</level_d>
      <level_d>hypertension(고혈압)</level_d>
      <level_d>myocardial infarction(심근경색)</level_d>
    </level_c>
  </level_b>
  <level_b>surgical department(외과)
    <level_c>haemorrhoids(치질)</level_c>
    <level_c>bruise(타박상)</level_c>
    <level_c>sprain(염좌)</level_c>
  </level_b>
  <level_b>acupuncture department(침구과)
    <level_c>pain(통증)
      <level_d>back(허리)
        <level_e>low back pain(요통)</level_e>
        <level_e>sciatica(좌골신경통)</level_e>
      </level_d>
      <level_d>head(머리)
        <level_e>headache(두통)</level_e>
        <level_e>migraine(편두통)</level_e>
      </level_d>
      <level_d>joints(관절)
        <level_e>knee pain(슬통)</level_e>
        <level_e>frozen shoulder(오십견)</level_e>
      </level_d>
    </level_c>
  </level_b>
  <level_b>neuropsychiatric department(신경정신과)
    <level_c>sleep and mood(수면과 정서)
      <level_d>sleep(수면)
        <level_e>insomnia(불면증)</level_e>
        <level_e>sleepiness(기면)</level_e>
      </level_d>
      <level_d>mood(정서)
        <level_e>anxiety(불안)</level_e>
        <level_e>anger syndrome(화병)</level_e>
      </level_d>
    </level_c>
  </level_b>
</level_a>
