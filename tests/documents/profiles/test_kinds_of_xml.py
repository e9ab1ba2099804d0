"""Records, books, laws, bibles and pages. The samples are made up."""

import pytest
from lxml import etree

from documents.access.fields import document_fields, nodes_fields
from documents.access.rules import Access
from documents.editing import edit_document
from documents.importer import ImportOptions, import_paths
from documents.models import Document
from documents.profiles.profile import shipped_profiles
from search.index.audit import check_store
from tests.documents.profiles.samples import outline, profile_of, read_real
from tests.documents.rendering.test_built_in import assert_faithful, rendered
from tests.support import canonical, exported, find, node, store

DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'
RECORD = """<record><leader>0</leader><controlfield tag="001">7</controlfield>
<datafield tag="100"><subfield code="a">Quill, Ada,</subfield><subfield code="d">1900-</subfield>
</datafield><datafield tag="245"><subfield code="a">Tide tables :</subfield>
<subfield code="b">a guide /</subfield></datafield><datafield tag="260"><subfield code="c">[1957?]
</subfield></datafield><datafield tag="541" ind1="0"><subfield code="a">Gift of a walrus</subfield>
</datafield></record>"""
AUTHOR = "<surname>Quill</surname><given-names>Ada</given-names>"
# The XML, its outline, and the node that is by Ada Quill and of 1957.
KINDS = {
    "marcxml": (
        f'<collection xmlns="http://www.loc.gov/MARC21/slim">{RECORD}</collection>',
        ["", "-Tide tables : a guide"],
        1,
    ),
    "mods": (
        """<mods xmlns="http://www.loc.gov/mods/v3"><name><namePart type="given">Ada</namePart>
        <namePart type="family">Quill</namePart><role><roleTerm>author</roleTerm></role></name>
        <relatedItem type="series"><titleInfo><title>Coast</title></titleInfo><name>
        <namePart>Reed</namePart></name></relatedItem><titleInfo><nonSort>The </nonSort>
        <title>estuary</title></titleInfo><originInfo><dateIssued>1957</dateIssued></originInfo>
        <relatedItem type="constituent"><titleInfo><title>Map</title></titleInfo></relatedItem>
        </mods>""",
        ["The estuary", "-Map"],
        0,
    ),
    "dublin-core": (
        f"""<records {DC}><r><dc:title>Weirs</dc:title><dc:creator>Quill, Ada</dc:creator>
        <dc:date>1957</dc:date></r><r><dc:title>Locks</dc:title></r></records>""",
        ["", "-Weirs", "-Locks"],
        1,
    ),
    "oai-pmh": (
        f"""<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><request>here</request>
        <ListRecords><record><header><identifier>oai:a</identifier></header><metadata>
        <o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" {DC}><dc:title>Weirs</dc:title>
        <dc:creator>Quill, Ada</dc:creator><dc:date>1957</dc:date></o:dc></metadata></record>
        <record><header status="deleted"><identifier>oai:b</identifier></header></record>
        </ListRecords></OAI-PMH>""",
        ["here", "-Weirs", "-oai:b"],
        1,
    ),
    "pubmed": (
        """<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>1</PMID><Article><Journal>
        <JournalIssue><PubDate><Year>1957</Year></PubDate></JournalIssue><Title>Letters</Title>
        </Journal><ArticleTitle>Ginger at sea</ArticleTitle><Abstract><AbstractText Label="AIM">Calm
        </AbstractText></Abstract><AuthorList><Author><LastName>Quill</LastName>
        <ForeName>Ada</ForeName></Author></AuthorList></Article></MedlineCitation></PubmedArticle>
        </PubmedArticleSet>""",
        ["", "-Ginger at sea"],
        1,
    ),
    "jats-set": (
        f"""<pmc-articleset><article><front><article-meta><title-group><article-title>Kelp
        </article-title></title-group><contrib-group><contrib><name>{AUTHOR}</name></contrib>
        </contrib-group><pub-date><year>1957</year></pub-date></article-meta></front>
        <body><sec><title>Methods</title></sec></body></article></pmc-articleset>""",
        ["", "-Kelp", "--Methods"],
        1,
    ),
    "bits": (
        f"""<book><book-meta><book-title-group><book-title>Rope</book-title></book-title-group>
        <contrib-group><contrib><name>{AUTHOR}</name></contrib></contrib-group><pub-date>
        <year>1957</year></pub-date></book-meta><book-body><book-part><book-part-meta><title-group>
        <title>Splices</title></title-group></book-part-meta><body><sec><title>The eye</title></sec>
        </body></book-part></book-body><book-back><ref-list/></book-back></book>""",
        ["Rope", "-Splices", "--The eye", "-References"],
        0,
    ),
    "sts": (
        """<standard><front><std-meta><title-wrap><full>Oars</full></title-wrap></std-meta></front>
        <body><sec><label>3</label><title>Terms</title><term-sec><label>3.1</label>
        <t:tig xmlns:t="urn:tbx"><t:term>blade</t:term></t:tig></term-sec></sec></body>
        </standard>""",
        ["Oars", "-Terms", "--blade"],
        None,
    ),
    "uslm": (
        f"""<lawDoc xmlns="http://schemas.gpo.gov/xml/uslm" {DC}><meta><dc:title>Ferry Act
        </dc:title></meta><main><section><num>1</num><heading>Fees</heading><subsection><num>(a)
        </num><content>Insert <quotedContent><section><num>9</num></section></quotedContent>
        <sidenote><p>Due.</p></sidenote></content></subsection></section></main></lawDoc>""",
        ["Ferry Act", "-1 Fees", "--(a)"],
        None,
    ),
    "akoma-ntoso": (
        """<akomaNtoso xmlns="http://docs.oasis-open.org/legaldocml/ns/akn/3.0"><act><meta/>
        <preface><p><docTitle>Canal Act</docTitle></p></preface><body><part><num>1</num>
        <heading>Locks</heading><article><num>2</num><content><p>Six.</p></content></article>
        </part></body></act></akomaNtoso>""",
        ["Canal Act", "-1 Locks", "--2"],
        None,
    ),
    "osis": (
        """<osis xmlns="http://www.bibletechnologies.net/2003/OSIS/namespace"><osisText><header>
        <work><title>Sayings</title></work></header><div type="book" osisID="Tid"><title>Tides
        </title><chapter sID="a" osisID="Tid.1"/><p><verse sID="b" osisID="Tid.1.1"/>Ebb
        <verse eID="b"/></p><chapter eID="a"/><chapter sID="c" osisID="Tid.2"/></div>
        <div type="book" osisID="Win"><chapter osisID="Win.1"><verse osisID="Win.1.1">Gale</verse>
        </chapter></div></osisText></osis>""",
        ["Sayings", "-Tides", "--Tid.1", "--Tid.2", "-Win", "--Win.1"],
        None,
    ),
    "zefania": (
        """<XMLBIBLE biblename="Sayings"><BIBLEBOOK bnumber="1" bname="Tides"><CHAPTER cnumber="1">
        <VERS vnumber="1">Ebb<NOTE>Low.</NOTE></VERS></CHAPTER></BIBLEBOOK></XMLBIBLE>""",
        ["Sayings", "-Tides", "--Chapter 1"],
        None,
    ),
    "xhtml": (
        """<html xmlns="http://www.w3.org/1999/xhtml"><head><title>Bread</title>
        <meta name="author" content="Quill, Ada"/><meta name="date" content="1957"/></head><body>
        <section><header><h1>Dough</h1></header><section><h1>Proving</h1></section></section>
        <h1>Oven</h1><p>Bake.</p><h2>Crust</h2><h1>Table</h1></body></html>""",
        ["Bread", "-Dough", "--Proving", "-Oven", "--Crust", "-Table"],
        0,
    ),
}


@pytest.mark.parametrize("profile", shipped_profiles(), ids=lambda profile: profile.name)
def test_every_shipped_profile_is_valid_and_has_its_stylesheet(profile):
    profile.check()
    root = etree.fromstring("<a>oak</a>")
    assert_faithful(root, rendered(root, profile.stylesheet))


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_has_its_outline_and_shows_all_its_text(name):
    xml, expected, _described = KINDS[name]
    root = etree.fromstring(xml)
    assert (profile_of(root).name, outline(root)) == (name, expected)
    assert_faithful(root, rendered(root))


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_is_stored_with_its_fields_and_can_be_edited(db, name):
    xml, _outline, described = KINDS[name]
    document = store(xml)
    assert canonical(exported(document)) == canonical(xml)
    if described is not None:
        chosen = document.nodes.order_by("lft")[described]
        [fields] = nodes_fields([chosen], Access.everything())
        assert fields["creator"] == ["Quill, Ada"] and fields["date"][0].startswith("1957")
    edit_document(document, "append", 2, "<note>Later</note>")
    assert check_store() == []


def test_a_lone_record_is_its_own_document(db):
    document = store(RECORD)
    assert (document.title, document.node_count) == ("Tide tables : a guide", 1)
    assert node(document.title).level_name == "record"


def test_a_private_marc_field_is_not_public(client, db):
    store(KINDS["marcxml"][0])
    assert find("walrus")["count"] == 1
    assert client.get("/api/v1/search/?q=walrus").json()["count"] == 0


@pytest.mark.parametrize(
    ("file", "name", "title", "label"),
    [
        ("other/marc-batch.xml", "marcxml", "marc-batch", "The Great Ray Charles"),
        ("other/mods-hp566jq8781.xml", "mods", "Cambridge, Corpus Christi", "Cambridge"),
        ("other/uslm-114publ4.xml", "uslm", "Public Law 114–4", "TITLE II"),
        ("other/akn-uk-pga-2014-27.xml", "akoma-ntoso", "Data Retention", "1 Powers for"),
        ("other/sts-rice.xml", "sts", "Cereals and pulses", "paddy"),
        ("medline/medsamp2006.xml.xz", "pubmed", "medsamp2006", "The "),
    ],
)
def test_real_files(db, shared_data, file, name, title, label):
    path = shared_data / f"documents/{file}"
    import_paths([path], ImportOptions())
    document = Document.objects.get()
    assert document.profile["name"] == name and document.title.startswith(title)
    assert document.nodes.filter(label__startswith=label).exists()
    described = [
        document_fields(document, Access.everything()),
        *nodes_fields(list(document.nodes.order_by("lft")[:3]), Access.everything()),
    ]
    assert any({"date", "identifier"} <= fields.keys() for fields in described)
    root = read_real(path)
    assert_faithful(root, rendered(root))


@pytest.mark.parametrize(
    ("xml", "read"),
    [
        (
            """<standard><front><std-meta/></front><body><term-sec><label>3.1</label><termEntry>
            <langSet><definition>flat end</definition><tig><term>blade</term></tig></langSet>
            </termEntry></term-sec></body></standard>""",
            "3.1bladeflatend",
        ),
        (
            """<mods><originInfo><dateCreated point="start">1400</dateCreated>
            <dateCreated point="end">1499</dateCreated><dateIssued point="end">1600</dateIssued>
            </originInfo><titleInfo><title>Tides</title></titleInfo></mods>""",
            "1400\u201314991600",
        ),
        (KINDS["pubmed"][0], "Gingeratsea1957Letters"),
    ],
    ids=["a term before its definition", "a range of dates", "a title before its journal"],
)
def test_parts_are_shown_in_the_order_of_reading(xml, read):
    root = etree.fromstring(xml)
    page = rendered(root)
    assert_faithful(root, page)
    assert read in "".join("".join(page.itertext()).split())
