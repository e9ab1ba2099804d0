<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for trying Dodi. No such study exists, and this is no medical advice. -->
<article xml:lang="en">
  <front>
    <article-meta>
      <title-group><article-title>Ginger tea for nausea on a ferry crossing</article-title></title-group>
      <abstract><p>In this made-up study, passengers on a winter ferry drank either ginger tea or warm water, and rated their nausea on arrival.</p></abstract>
      <kwd-group><kwd>ginger</kwd><kwd>motion sickness</kwd></kwd-group>
    </article-meta>
  </front>
  <body>
    <sec><title>Background</title>
      <p>Dried ginger (<italic>Zingiber officinale</italic>, 건강) appears in many prescriptions of traditional Korean medicine (TKM), most often for indigestion and for a feeling of cold in the stomach.</p>
    </sec>
    <sec><title>Methods</title>
      <sec><title>Passengers</title><p>Forty adults took part. Anyone with hypertension or an earlier myocardial infarction was left out.</p></sec>
      <sec><title>The drink</title><p>The tea was a decoction of sliced root, simmered for twenty minutes and served half an hour before the ship sailed.</p></sec>
    </sec>
    <sec><title>Results</title>
      <p>Passengers who drank ginger tea reported less nausea than the others, and two of them complained of heartburn.</p>
      <table-wrap><label>Table 1</label><caption><title>Invented counts of passengers who felt sick</title></caption>
        <table><thead><tr><th>Drink</th><th>Passengers</th><th>Felt sick</th></tr></thead>
          <tbody><tr><td>Ginger tea</td><td>20</td><td>5</td></tr><tr><td>Warm water</td><td>20</td><td>11</td></tr></tbody></table>
      </table-wrap>
    </sec>
  </body>
</article>
