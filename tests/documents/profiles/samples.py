"""Made-up documents of each shipped kind, and ways to look at outlines."""

import lzma
import tarfile

from lxml import etree

from documents.outline.preview import node_depths
from documents.profiles.nodes import mark_nodes
from documents.profiles.profile import shipped_profiles
from documents.profiles.recognition import choose_profile
from documents.storage.markup import Markup

SAMPLES = {
    "dodi": """<level_a nid="1" etid="0"> body (인체)
        <level_b nid="2" etid="1" code="07">surgery<level_c nid="0" dummy_id="1">wounds
        <level_d nid="x" etid="99999999999" dummy_id="2">bruise</level_d></level_c></level_b>
        </level_a>""",
    "jats": """<article xmlns:m="http://www.w3.org/1998/Math/MathML"><front><journal-meta>
        <issn>0000</issn></journal-meta><article-meta><title-group><article-title>On H<sub>2</sub>O
        </article-title></title-group><contrib-group><contrib><name><surname>Park</surname
        ><given-names>Mina</given-names></name></contrib></contrib-group><abstract><p>Wet.</p>
        </abstract></article-meta></front><body><sec><label>1</label><title>Ice<fn><p>Cold.</p></fn>
        </title><p>See <xref rid="r1">Kim</xref>:<list><list-item><p>snow</p></list-item></list>
        <m:math><m:mfenced><m:mi>x</m:mi><m:mi>y</m:mi></m:mfenced></m:math></p><sec><title>Hail
        </title><table-wrap><table><tr><td colspan="2">red</td><td>wine</td></tr></table>
        </table-wrap></sec></sec></body><back><ref-list><ref id="r1"><element-citation><source
        >Rain</source><year>2001</year></element-citation></ref></ref-list></back></article>""",
    "tei": """<TEI><teiHeader><fileDesc><titleStmt><title>Odes</title></titleStmt><sourceDesc>
        <p>Invented.</p></sourceDesc></fileDesc><revisionDesc>None</revisionDesc></teiHeader><text>
        <body><div type="edition"><div type="book" n="1"><div><head>Winter<lb/>song</head><lg>
        <l n="5"><hi>W</hi>inter came</l><l>slowly<note>or fast</note></l></lg><list><head>Birds
        </head><item>wren</item></list></div></div></div></body></text></TEI>""",
    "ead": """<ead><eadheader><eadid>x1</eadid></eadheader><archdesc><did><unitid>7</unitid>
        <unittitle>Mill papers</unittitle></did><dsc><c01 id="a b"><did><unitid>S1</unitid>
        <unittitle>Letters</unittitle></did><c02><did><container type="box">3</container><unitdate
        >1901</unitdate></did></c02></c01></dsc></archdesc></ead>""",
    "docbook": """<book><info><title>Manual</title><date>2020</date></info><chapter><title>Start
        </title><para>Run <command>go</command>.</para><section><info><title>Flags</title></info>
        <table><title>All</title><tgroup><colspec colname="a"/><colspec colname="b"/><tbody><row>
        <entry namest="a" nameend="b">wide</entry></row></tbody></tgroup></table></section>
        </chapter></book>""",
    "dita": """<task id="t"><title>Brew</title><taskbody><steps><step><cmd>Boil</cmd></step></steps>
        </taskbody><concept id="c"><title>Leaves</title><conbody><section><title>Green</title>
        </section><section>Untitled</section></conbody></concept></task>""",
    "play": """<PLAY><TITLE>Fog</TITLE><ACT><TITLE>ACT I</TITLE><SCENE><TITLE>A pier</TITLE><SPEECH
        ><SPEAKER>ANN</SPEAKER><LINE><STAGEDIR>Aside</STAGEDIR>Who?</LINE></SPEECH></SCENE></ACT>
        </PLAY>""",
    "korean-statute": """<법령><기본정보><법령명_한글>우산법</법령명_한글></기본정보><조문>
        <조문단위><조문여부>전문</조문여부><조문내용> 제1장 총칙</조문내용></조문단위>
        <조문단위><조문여부>전문</조문여부><조문내용>제1절의2 비</조문내용></조문단위>
        <조문단위><조문번호>1</조문번호><조문가지번호>2</조문가지번호><조문제목>목적</조문제목>
        <조문내용>제1조의2(목적) 비를 막는다.</조문내용><항><항번호>①</항번호><항내용>① 편다.
        </항내용></항></조문단위>
        <조문단위><조문여부>전문</조문여부><조문내용>제2장 벌칙</조문내용></조문단위>
        <조문단위><조문번호>2</조문번호><조문내용>제2조 삭제</조문내용></조문단위></조문></법령>""",
}


def profile_of(root):
    return choose_profile(root, shipped_profiles())


def outline(root, profile=None):
    """Each label after one dash for each level."""
    marks = mark_nodes(profile or profile_of(root), root)
    depths = node_depths(Markup.of(root), marks)
    return ["-" * depth + mark.label for mark, depth in zip(marks, depths, strict=True)]


def annotated(root):
    """As the reader hands XML to a stylesheet."""
    marks = mark_nodes(profile_of(root), root)
    elements = list(root.iter(etree.Element))
    for mark, depth in zip(marks, node_depths(Markup.of(root), marks), strict=True):
        elements[mark.ordinal].set("{urn:dodi}level", str(depth))
        elements[mark.ordinal].set("{urn:dodi}label", mark.label)
    for number, element in enumerate(elements, 1):
        element.set("{urn:dodi}id", str(number))
    return root


def read_real(path, member=""):
    if member:
        with tarfile.open(path) as archive:
            data = archive.extractfile(next(m for m in archive if m.name.endswith(member))).read()
    else:
        data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    root = etree.fromstring(data, etree.XMLParser(recover=True, resolve_entities=False))
    etree.strip_elements(root, etree.Entity, with_tail=False)
    return root
