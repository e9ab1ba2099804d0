"""Works in several files. All of them are made up."""

import zipfile
from random import Random

import pytest
from lxml import etree

from core import limits
from documents.importer import ImportOptions, import_paths
from documents.models import Document
from tests.support import canonical, exported, find

pytestmark = pytest.mark.django_db
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


@pytest.fixture
def load(tmp_path):
    def load(files, assemble=True):
        for name, text in files.items():
            (tmp_path / "work" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "work" / name).write_text(text)
        report = import_paths([tmp_path / "work"], ImportOptions(assemble=assemble))
        return {result.name: result for result in report.files}

    return load


def stored(name):
    return exported(Document.objects.get(name=name))


def test_a_book_takes_in_its_parts_and_follows_their_changes(load):
    book = f'<book {XI}><title>Pumps</title><xi:include href="parts/one.xml"/></book>'
    files = {"book.xml": book, "parts/one.xml": "<chapter><para>impeller</para></chapter>"}
    results = load(files)
    assert results["parts/one.xml"].detail == "a part of book.xml"
    assert results["book.xml"].warnings == []
    assert '<chapter xml:base="parts/one.xml">' in stored("book.xml")
    assert load(files)["book.xml"].outcome == "unchanged"
    load({"parts/one.xml": "<chapter><para>gasket</para></chapter>"})
    assert (find("pumps gasket")["count"], find("impeller")["count"]) == (1, 0)


@pytest.mark.parametrize(
    "xml", [f'<a {XI}><xi:include href="b"/></a>', '<a><b conref="c#d"/></a>', '<a keyref="k"/>']
)
def test_without_the_option_a_warning_names_it(load, xml):
    assert "--assemble" in " ".join(load({"a.xml": xml}, assemble=False)["a.xml"].warnings)


def test_the_namespace_of_2003_counts_too(load):
    lost = '<x:include href="c.xml"><x:fallback>spare</x:fallback></x:include>'
    xml = f'<a xmlns:x="http://www.w3.org/2003/XInclude"><x:include href="b.xml"/> {lost}</a>'
    assert "--assemble" in " ".join(load({"a.xml": xml}, assemble=False)["a.xml"].warnings)
    load({"b.xml": "<b>impeller</b>"})
    assert "<b>impeller</b> spare" in stored("a.xml")


@pytest.mark.parametrize("seed", range(12))
def test_includes_agree_with_libxml2(load, tmp_path, seed):
    random = Random(seed)

    def content(number, depth=0):
        parts = []
        for _ in range(random.randint(1, 4)):
            later = f"{random.randint(number + 1, 5)}.xml"
            include = random.choice(
                [
                    f'<xi:include href="{later}"/>',
                    f'<xi:include href="{later}" xpointer="own"/>',
                    f'<xi:include href="{later}" xpointer="element(/1/1)"/>',
                    f'<xi:include href="{later}" xpointer="xpointer(/r/h)"/>',
                    '<xi:include href="note.txt" parse="text"/>',
                    '<xi:include href="absent"><xi:fallback>f<i/>g</xi:fallback></xi:include>',
                ]
            )
            inner = f"<s>{content(number, 1)}</s>" if depth == 0 else "<e/>"
            parts.append(random.choice([include, inner, f"t{number} "]))
        return "".join(parts)

    files = {f"{n}.xml": f'<r {XI}><h xml:id="own">h{n}</h>{content(n)}</r>' for n in range(5)}
    files |= {"5.xml": '<r><h xml:id="own">end</h></r>', "note.txt": "a < b & c"}
    assert load(files)["0.xml"].outcome == "imported"
    tree = etree.parse(tmp_path / "work/0.xml")
    tree.xinclude()

    def plain(xml):
        root = etree.fromstring(xml.encode(), etree.XMLParser(collect_ids=False))
        etree.strip_attributes(root, "{http://www.w3.org/XML/1998/namespace}*")
        etree.cleanup_namespaces(root)
        return canonical(etree.tostring(root))

    assert plain(stored("0.xml")) == plain(etree.tostring(tree, encoding="unicode"))


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [
        ('href="../secret.txt" parse="text"', "outside the import"),
        ('href="%2e%2e/secret.txt" parse="text"', "outside the import"),
        ('href="link.txt" parse="text"', "outside the import"),
        ('xml:base="../" href="secret.txt" parse="text"', "outside the import"),
        ('href="https://example.org/a.xml"', "fetches nothing"),
        ('href="absent.xml"', "no file"),
        (f'href="{"long" * 99}"', "no file"),
        ('href="//[a.xml"', "fetches nothing"),
        ('xpointer="xpointer(//*[//*])"', "no simple path"),
        ('xpointer="xpointer(/d:a)"', "no simple path"),
        ('href="a.xml"', "loop: a.xml → a.xml"),
        ('xpointer="nobody"', "no element “nobody”"),
        ('href="a.xml" parse="json"', "parse="),
    ],
)
def test_a_bad_include_fails_its_document_with_the_line(load, tmp_path, attributes, cause):
    (tmp_path / "secret.txt").write_text("pangolin")
    (tmp_path / "work").mkdir()
    (tmp_path / "work/link.txt").symlink_to(tmp_path / "secret.txt")
    result = load({"a.xml": f"<a {XI}>\n<xi:include {attributes}/></a>"})["a.xml"]
    assert cause in result.detail and result.line == 2
    assert not Document.objects.exists()


@pytest.mark.parametrize(
    "pointer", ["xmlns(d=urn:d) xpointer(/d:c/d:p)", "xpointer(id('c')/*)", "xpointer(//*[@n='x'])"]
)
def test_a_path_takes_in_several_elements(load, pointer):
    part = '<c xmlns="urn:d" id="c"><p n="x">one</p><p n="x">two</p></c>'
    book = f'<a {XI}><xi:include href="parts\\c.xml" xpointer="{pointer}"/></a>'
    load({"a.xml": book, "parts/c.xml": part})
    assert [one.text for one in etree.fromstring(stored("a.xml").encode())] == ["one", "two"]


def test_an_external_entity_is_a_part(load):
    entities = '<!ENTITY one SYSTEM "parts/one.xml"><!ENTITY name "Aquaflux">'
    book = f"<!DOCTYPE book [{entities}]><book>&one;</book>"
    results = load({"book.xml": book, "parts/one.xml": "<para>&name;</para><para>pump</para>"})
    assert results["parts/one.xml"].detail == "a part of book.xml"
    assert find("aquaflux pump")["count"] == 1


def test_runaway_growth_is_refused(load, monkeypatch):
    monkeypatch.setattr(limits, "ASSEMBLED_BYTES", limits.MB // 8)
    files = {
        f"{n}.xml": f"<a {XI}>" + f'<xi:include href="{n + 1}.xml"/>' * 10 + "</a>"
        for n in range(9)
    }
    assert "larger than the limit" in load(files | {"9.xml": "<a/>"})["0.xml"].detail


MAP = """<map><title>Guide</title><mapref href="more/keys.ditamap"/><topicref href="start.dita"/>
<keydef keys="product">
<topicmeta><keywords><keyword>Aquaflux</keyword></keywords></topicmeta></keydef>
</map>"""
KEYS = """<map><keydef keys="shared" href="common.dita"/>
<keydef keys="alias" keyref="product"/><keydef keys="vane" href="vane.dita"/>
<keydef keys="model"><topicmeta><keytext>Mark 2</keytext></topicmeta></keydef>
<keydef keys="site" href="https://example.org"/>
<keydef keys="product"><topicmeta><linktext>Overruled</linktext></topicmeta></keydef></map>"""
COMMON = """<topic id="common"><title>Common</title><body>
<note id="hot" type="danger">The <ph keyref="product"/> gets <ph
conref="#./very"/> hot.<image href="i/hot.png"/></note>
<p><ph id="very">very</ph></p>
<ol><li id="a">one</li><li>two</li><li id="c">three</li><li>four</li></ol>
<p id="loop" conref="#common/loop"/></body></topic>"""


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ('<p>The <ph keyref="product"/>.</p>', '<p>The <ph keyref="product">Aquaflux</ph>.</p>'),
        ('<ph keyref="product">Own</ph>', ">Own</ph>"),
        ('<ph keyref="alias"/>', ">Aquaflux</ph>"),
        ('<ph keyref="model"/>', ">Mark 2</ph>"),
        ('<term keyref="vane"/>', ">Vane</term>"),
        ('<xref keyref="site"/>', 'href="https://example.org"'),
        (
            '<note id="n" conref="more/common.dita#common/hot"/>',
            '<note type="danger" id="n">The <ph keyref="product">Aquaflux</ph> gets <ph>very</ph>'
            ' hot.<image href="more/i/hot.png"/></note>',
        ),
        ('<ph conkeyref="shared/very"/>!', "<ph>very</ph>!"),
        (
            '<li conkeyref="shared/a" conrefend="default.dita#default/c"/>!',
            '<li>one</li><li>two</li><li id="c">three</li>!',
        ),
    ],
)
def test_dita_references(load, written, read):
    topic = f'<topic id="start"><title>Start</title><body>{written}</body></topic>'
    files = {"guide.ditamap": MAP, "more/keys.ditamap": KEYS, "more/common.dita": COMMON}
    files["more/vane.dita"] = '<glossentry id="v"><glossterm>Vane</glossterm></glossentry>'
    results = load(files | {"start.dita": topic})
    assert results["start.dita"].warnings == []
    assert read in stored("start.dita")
    assert "loop" in results["more/common.dita"].detail


def test_an_undefined_key_is_reported(load):
    result = load({"a.dita": '<topic id="a"><title><ph keyref="ghost"/></title></topic>'})["a.dita"]
    assert result.outcome == "imported" and "ghost" in result.warnings[0]


def write_zip(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def chapter(title):
    return f'<html xmlns="http://www.w3.org/1999/xhtml"><body><h1>{title}</h1></body></html>'


EPUB = {
    "mimetype": "application/epub+zip",
    "META-INF/container.xml": '<container xmlns="urn:oasis:names:tc:opendocument:xmlns:container">'
    '<rootfiles><rootfile full-path="text/book.opf"/></rootfiles></container>',
    "text/book.opf": '<package xmlns="http://www.idpf.org/2007/opf"><manifest>'
    '<item id="n" href="nav.xhtml"/><item id="a" href="the%20oven.html"/>'
    '<item id="z" href="z.xhtml"/></manifest>'
    '<spine><itemref idref="z"/><itemref idref="a"/></spine></package>',
    "text/nav.xhtml": chapter("Contents"),
    "text/z.xhtml": chapter("Dough"),
    "text/the oven.html": chapter("Oven"),
}


def test_an_epub_imports_as_its_chapters_in_order(tmp_path):
    report = import_paths([write_zip(tmp_path / "bread.epub", EPUB)], ImportOptions())
    assert [result.name for result in report.files] == [
        "bread.epub/01-z.xhtml",
        "bread.epub/02-the oven.html",
    ]
    assert find("dough OR oven OR contents")["count"] == 2


@pytest.mark.parametrize(("option", "language"), [("", "de"), ("nl", "nl")])
def test_a_chapter_has_the_language_of_its_package(tmp_path, option, language):
    stated = '<metadata><language xmlns="http://purl.org/dc/elements/1.1/">de</language></metadata>'
    package = EPUB["text/book.opf"].replace("<manifest>", stated + "<manifest>")
    path = write_zip(tmp_path / "bread.epub", EPUB | {"text/book.opf": package})
    report = import_paths([path], ImportOptions(language=option))
    assert [result.language for result in report.files] == [language] * 2


def test_an_epub_cannot_name_a_file_outside_itself(tmp_path):
    package = EPUB["text/book.opf"].replace("z.xhtml", str(write_zip(tmp_path / "x", {})))
    path = write_zip(tmp_path / "bread.epub", EPUB | {"text/book.opf": package})
    assert "lacks its file" in import_paths([path], ImportOptions()).failures[0].detail


@pytest.mark.parametrize(("name", "words"), [("a.docx", "Word"), ("a.odt", "OpenDocument")])
def test_an_office_file_is_named_as_such(tmp_path, name, words):
    path = write_zip(tmp_path / name, {"content.xml": "<a/>"})
    for given in (tmp_path, path):
        [result] = import_paths([given], ImportOptions()).files
        assert words in result.detail
