"""Made-up documents with fields."""

AID = """<ead xmlns="urn:isbn:1-931666-22-9"><archdesc level="collection"><did>
<unittitle>Harbour Board records</unittitle><unitid>MS 7</unitid>
<unitdate normal="1890/1930">1890-1930</unitdate><repository>Northport Archive</repository>
<origination label="creator"><corpname>Harbour Board</corpname></origination>
<origination label="source"><persname>A donor</persname></origination>
<langmaterial><language langcode="eng">English</language></langmaterial></did>
<controlaccess><subject>Shipping.</subject><geogname>Northport</geogname></controlaccess><dsc>
<c level="series"><did><unittitle>Staff</unittitle><container type="box">3</container></did>
<c level="file" id="pensions"><did><unittitle>Pension letters</unittitle>
<unitdate>1901-09</unitdate><container type="folder">12</container></did>
<controlaccess><subject>Pensions--Northport</subject></controlaccess></c>
<c level="file"><did><unittitle>Pension ledger</unittitle><unitdate>Lady Day</unitdate></did></c>
</c><c level="file"><did><unittitle>Dredging letters</unittitle>
<unitdate>circa 1920s</unitdate></did></c></dsc></archdesc></ead>"""

ARTICLE = """<article article-type="letter"><front><journal-meta><journal-title-group>
<journal-title>Made-up Letters</journal-title></journal-title-group></journal-meta><article-meta>
<article-id pub-id-type="doi">10.5555/kelp_2041</article-id><title-group>
<article-title>Kelp &amp; 100% {tide}</article-title></title-group><contrib-group>
<contrib contrib-type="author"><name><surname>Quill</surname><given-names>Ada</given-names></name>
</contrib><contrib contrib-type="author"><collab>Sand and Sea Group</collab></contrib>
<contrib contrib-type="editor"><name><surname>Reed</surname><given-names>Bo</given-names></name>
</contrib></contrib-group><pub-date pub-type="collection"><year>2017</year></pub-date>
<pub-date pub-type="epub"><day>4</day><month>3</month><year>2016</year></pub-date>
<volume>5</volume><fpage>10</fpage><lpage>19</lpage><kwd-group><kwd>shipping</kwd></kwd-group>
</article-meta></front><body><sec id="s1"><title>Results</title><p>Letters from kelp</p></sec>
</body></article>"""

POEM = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt>
<title>Letters in verse</title><author><persName><forename>Ada</forename> <forename>May</forename>
<surname>Quill</surname></persName></author></titleStmt><publicationStmt><date when="2021"/>
</publicationStmt><sourceDesc><bibl><date when="1788"/></bibl></sourceDesc></fileDesc></teiHeader>
<text xml:lang="en-GB"><body><div><head>Autumn</head><l n="7">Letters fall like leaves</l></div>
</body></text></TEI>"""

BOOK = """<book lang="de"><bookinfo><title>Gezeiten</title><author><firstname>Bo</firstname>
<surname>Reed</surname></author><pubdate>März 1999</pubdate><keywordset><keyword>Ebbe</keyword>
</keywordset></bookinfo><chapter><title>Eins</title><para>Flut</para></chapter></book>"""

TOPIC = """<task id="t"><title>Mooring</title><prolog><author>Bo Reed</author><critdates>
<created date="2004-05-06"/></critdates><metadata><keywords><keyword>ropes</keyword></keywords>
</metadata></prolog><taskbody/></task>"""

STATUTE = """<법령><기본정보><법령명_한글>항구법</법령명_한글><공포일자>18940725</공포일자>
<소관부처>가부, 나부</소관부처><법종구분>법률</법종구분></기본정보><조문>
<조문단위><조문번호>1</조문번호><조문내용>제1조 제2조에 따라 배를 댄다.</조문내용></조문단위>
<조문단위><조문번호>2</조문번호><조문내용>제2조 배는 낮에 들어온다.</조문내용></조문단위>
</조문></법령>"""
