<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for Dodi's sample: the poem, its author and its witnesses do not exist. -->
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title>The Keeper's Song</title>
        <author><persName><forename>Hester</forename> <surname>Marrable</surname></persName></author>
      </titleStmt>
      <publicationStmt><p>A made-up edition.</p></publicationStmt>
      <sourceDesc>
        <bibl>Written at Skerry Point in <date when="1788">1788</date>.</bibl>
        <listWit>
          <witness xml:id="L">The first logbook, in the author's hand</witness>
          <witness xml:id="B">A broadside, printed in 1804</witness>
        </listWit>
      </sourceDesc>
    </fileDesc>
  </teiHeader>
  <facsimile>
    <surface xml:id="leaf-1r"><graphic url="keepers-song-1r.svg"/></surface>
    <surface xml:id="leaf-1v"><graphic url="keepers-song-1v.svg"/></surface>
  </facsimile>
  <text>
    <body>
      <div xml:id="dusk">
        <pb n="1r" facs="#leaf-1r"/>
        <head>At dusk</head>
        <lg>
          <l n="1" xml:id="line-1">I climb the <choice><orig>ſtayre</orig><reg>stair</reg></choice> at fall of day</l>
          <l n="2" xml:id="line-2">And trim the <app><lem wit="#L">wick</lem><rdg wit="#B">lamp</rdg></app> with care,</l>
          <l n="3" xml:id="line-3">That <choice><orig>ſhippes</orig><reg>ships</reg></choice> which round the Widow's Bay<note>The inlet north of the point, where the <title>Curlew</title> was later lost.</note></l>
          <l n="4" xml:id="line-4">May find a welcome there.</l>
        </lg>
        <lg>
          <l n="5" xml:id="line-5">The gulls go home, <choice><abbr>y<hi rend="sup">e</hi></abbr><expan>the</expan></choice> tide comes in,</l>
          <l n="6" xml:id="line-6">The <app><lem wit="#L">bitter</lem><rdg wit="#B">winter</rdg></app> wind blows free;</l>
          <l n="7" xml:id="line-7">And I alone of all my kin</l>
          <l n="8" xml:id="line-8">Keep <subst><del>faith</del><add>watch</add></subst> upon the sea.</l>
        </lg>
      </div>
      <div xml:id="dawn">
        <pb n="1v" facs="#leaf-1v"/>
        <head>At dawn</head>
        <lg>
          <l n="9" xml:id="line-9">The <choice><orig>ſtarres</orig><reg>stars</reg></choice> grow pale, the oil burns low,</l>
          <l n="10" xml:id="line-10">The <app><lem wit="#L">herring</lem><rdg wit="#B">fishing</rdg></app> boats are near;</l>
          <l n="11" xml:id="line-11">I count them homeward as they go,</l>
          <l n="12" xml:id="line-12">And every one is here.<note>The logbook records nine boats on that morning.</note></l>
        </lg>
      </div>
    </body>
  </text>
</TEI>
