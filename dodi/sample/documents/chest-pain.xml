<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for trying Dodi. No such study exists, and this is no medical advice. -->
<article xml:lang="en">
  <front>
    <article-meta>
      <title-group><article-title>Chest pain in an acupuncture clinic: when to refer</article-title></title-group>
      <abstract><p>A made-up audit of visitors who came for acupuncture and turned out to need a hospital.</p></abstract>
      <kwd-group><kwd>chest pain</kwd><kwd>referral</kwd></kwd-group>
    </article-meta>
  </front>
  <body>
    <sec><title>Background</title>
      <p>Pain between the shoulders is usually muscular. It can also be the first sign of a myocardial infarction, above all in older women.</p>
    </sec>
    <sec><title>Warning signs</title>
      <list list-type="bullet">
        <list-item><p>Pain that spreads to the jaw or the left arm</p></list-item>
        <list-item><p>Cold sweat with nausea</p></list-item>
        <list-item><p>Palpitation or shortness of breath at rest</p></list-item>
      </list>
    </sec>
    <sec><title>Results</title>
      <p>Of three hundred visitors, four were sent to hospital at once. One of them was having a heart attack; another had pleurisy.</p>
      <p>Most of the others had lumbago or a frozen shoulder, and stayed for treatment.</p>
    </sec>
  </body>
</article>
