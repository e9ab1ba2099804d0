<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for trying Dodi. No such study exists, and this is no medical advice. -->
<article xml:lang="en">
  <front>
    <article-meta>
      <title-group><article-title>A sleep diary with jujube seed and ginseng</article-title></title-group>
      <abstract><p>Twelve made-up diaries compare nights after a jujube seed decoction with nights after ginseng.</p></abstract>
      <kwd-group><kwd>sleep</kwd><kwd>diary</kwd></kwd-group>
    </article-meta>
  </front>
  <body>
    <sec><title>Methods</title>
      <p>Each diarist had suffered from sleeplessness for at least a month, and noted the hour of lying down and of each waking.</p>
    </sec>
    <sec><title>Results</title>
      <p>Nights after jujube seed were longer by a quarter of an hour. Red ginseng taken after dusk brought on headache and more insomnia.</p>
    </sec>
    <sec><title>Discussion</title>
      <p>A diary changes the habits that it records, so a trial would need a drink of the same taste without licorice or any other herb.</p>
    </sec>
  </body>
</article>
