import codecs
import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from core import limits
from core.errors import InputError, LimitError
from core.files.sources import find_sources, open_source
from documents.parsers import reader as xml
from documents.parsers.reader import XmlReader, parse_text

MIXED = """<?xml version="1.0" standalone="no"?>
<!-- a <made-up> & harmless sample --><?style href="a]>b"?>
<!DOCTYPE a [
  <!-- it's ]> here --><!ENTITY who "W &#38;#38; &quot;é&quot; ]> 100&#37;">
  <!ATTLIST a kind CDATA "default">
]><!-- between -->
<a xmlns="urn:one" xmlns:p="urn:p" p:x="&who;"><b xmlns="urn:two">&who;<![CDATA[<&no;>]]></b>
<?pi data?><!-- &unknown; --><c xmlns="">tail&#13;</c></a>
<!-- after --><?end?>
"""


def canonical(content):
    return etree.tostring(etree.fromstring(content).getroottree(), method="c14n")


def rejoined(reader, root):
    return reader.prolog + etree.tostring(root, encoding="unicode", with_tail=False) + reader.epilog


def text_of(source, **options):
    return "".join(XmlReader(source, **options).read().itertext())


def refusal(source, **options):
    with pytest.raises(InputError) as raised:
        XmlReader(source, **options).read()
    return raised.value


@pytest.mark.parametrize("chunk", [3, 64, limits.MB])
@pytest.mark.parametrize("step", [1, 50, limits.MB])
def test_prolog_root_and_epilog_are_the_source(saved, monkeypatch, chunk, step):
    monkeypatch.setattr(xml, "_CHUNK_BYTES", chunk)
    reader = XmlReader(saved(MIXED))
    *earlier, (root, finished) = reader.grow(step)
    assert finished and not any(done for _root, done in earlier)
    assert bool(earlier) == (step < 1000)
    assert canonical(rejoined(reader, root)) == canonical(MIXED.encode())
    assert root.get("kind") is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "euc-kr"])
def test_finished_elements_can_be_deleted_between_steps(saved, encoding):
    body = "".join(f"<r><r>천식 {number}</r></r>\n" for number in range(2000))
    source = saved(f'<?xml version="1.0" encoding="{encoding}"?><r>{body}</r>'.encode(encoding))
    seen = []
    for root, finished in XmlReader(source).grow(500):
        assert len(root) < 50
        for record in root[:] if finished else root[:-1]:
            seen.append(record[0].text)
            root.remove(record)
    assert seen == [f"천식 {number}" for number in range(2000)]


@pytest.mark.parametrize(
    ("text", "declared", "codec", "start", "warns"),
    [
        ("café", "UTF-8", "utf-8", codecs.BOM_UTF8, False),
        ("café", "UTF-8", "utf-8", b"\r\n\n  ", False),
        ("café", "ISO-8859-1", "utf-8", codecs.BOM_UTF8, False),
        ("café 천식", "UTF-8", "utf-16", b"", False),
        ("café", "UTF-16", "utf-16-be", b"", False),
        ("café", "UTF-32", "utf-32", b"", False),
        ("café", "utf-16", "utf-8", b"", True),
        ("“café”", "windows-1252", "cp1252", b"", False),
        ("“café”", "ISO-8859-1", "cp1252", b"", True),
        ("“café” Größe – 5 €", "UTF-8", "cp1252", b"", True),
        ("INFORMAÇÃO", "UTF-8", "cp1252", b"", True),
        ("café", "ISO-8859-1", "utf-8", b"", True),
        ("週報です", "Shift_JIS", "shift_jis", b"", False),
        ("①です", "Shift_JIS", "cp932", b"", True),
        ("これは週報です", "UTF-8", "cp932", b"", True),
        ("치질", "EUC-KR", "euc-kr", b"", False),
        ("치", "ks_c_5601-1987", "euc-kr", b"", False),
        ("똠방각하", "euc-kr", "cp949", b"", True),
        ("천식을 앓는 환자", "UTF-8", "cp949", b"", True),
        ("천식", "euc-kr", "utf-8", b"", True),
    ],
)
def test_encodings(saved, text, declared, codec, start, warns):
    content = f'<?xml version="1.0" encoding="{declared}"?><a>{text}</a>'
    reader = XmlReader(saved(start + content.encode(codec)))
    assert reader.read().text == text
    assert bool(reader.warnings) == warns


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<a>\nПривет, дорогой мир</a>".encode("cp1251"), "cannot be told"),
        ("<a>\nZażółć gęślą jaźń, był książę</a>".encode("cp1250"), "cannot be told"),
        ("<a>\n遁坏茨访遁</a>".encode("gbk"), "cannot be told"),
        ("<a>천식 café\n".encode() + b"caf\xe9</a>", "mix UTF-8"),
        (b'<?xml version="1.0" encoding="euc-kr"?>\n<a>\xff\xff</a>', "FF"),
    ],
)
def test_a_doubtful_encoding_is_refused_with_its_line(saved, content, cause):
    error = refusal(saved(content))
    assert (error.file, error.line) == ("sample.xml", 2)
    assert cause in error.cause


@pytest.mark.parametrize("name", ["klingon", "hex", "unicode_escape"])
def test_an_unknown_encoding_is_named(saved, name):
    assert name in refusal(saved(f'<?xml version="1.0" encoding="{name}"?><a/>')).cause


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE a SYSTEM "absent.dtd">',
        '<!DOCTYPE a PUBLIC "-//X//EN" "http://dtd.invalid/a.dtd">',
        '<!DOCTYPE a [<!ENTITY % p SYSTEM "http://dtd.invalid/p.ent">%p;%q;]>',
    ],
)
def test_standard_entities_resolve_without_their_dtd(saved, doctype):
    root = XmlReader(saved(f'{doctype}<a b="&eacute;">&mdash;&agr;&OHgr;&LT;&AMP;</a>')).read()
    assert (root.get("b"), root.text) == ("é", "—αΩ<&")


def test_entities_come_from_files_of_the_import(saved):
    dtd = """<!ENTITY % draft "IGNORE"><!ENTITY % names SYSTEM "more/이름 1.ent">%names;
        <![%draft;[ <!ENTITY state "draft"> <![INCLUDE[ ]]> <!ENTITY state "inner"> ]]>
        <![INCLUDE[ <!ENTITY state "final %year;"> ]]>
        <!ENTITY eacute "own"><!ENTITY first "second">"""
    saved(dtd, "dtd/book.dtd")
    names = '<?xml encoding="euc-kr"?><!ENTITY % year "1999"><!ENTITY 저자 "허준 &copy;">'
    saved(names.encode("euc-kr"), "dtd/more/이름 1.ent")
    saved("<p:c>&state;</p:c>\n<d/>", "texts/chapter.ent")
    reader = XmlReader(
        saved(
            '<!DOCTYPE a SYSTEM "../dtd/book.dtd" [<!ENTITY first "1st">'
            '<!ENTITY chapter SYSTEM "chapter.ent">]>'
            '<a xmlns="urn:a" xmlns:p="urn:p">&저자;|&eacute;|&first;|&chapter;</a>',
            "texts/book.xml",
        )
    )
    root = reader.read()
    assert "".join(root.itertext()) == "허준 ©|own|1st|final 1999\n"
    assert [child.tag for child in root] == ["{urn:p}c", "{urn:a}d"]
    assert set(reader.attachments) == {"dtd/book.dtd", "dtd/more/이름 1.ent", "texts/chapter.ent"}


def test_a_dtd_beside_the_file_is_kept_but_adds_no_attribute(saved):
    saved('<!ATTLIST a kind CDATA "default">', "a.dtd")
    reader = XmlReader(saved('<!DOCTYPE a SYSTEM "http://dtd.invalid/a.dtd"><a/>'))
    assert not reader.read().attrib
    assert list(reader.attachments) == ["a.dtd"]


@pytest.mark.parametrize("step", [10, limits.MB])
def test_prefixes_that_only_the_dtd_declares(saved, step):
    saved('<!ATTLIST b xmlns:own CDATA #FIXED "urn:own">', "a.dtd")
    body = "<c/>" * 20 + '<b own:x="1" xlink:href="2"/>'
    reader = XmlReader(saved(f'<!DOCTYPE a SYSTEM "a.dtd"><a>{body}</a>'))
    root = list(reader.grow(step))[-1][0]
    assert set(root[-1].attrib) == {"{urn:own}x", "{http://www.w3.org/1999/xlink}href"}
    assert etree.fromstring(rejoined(reader, root)) is not None and reader.warnings


@pytest.mark.parametrize("use", ["<b>&nowhere;</b>", '<b c="&nowhere;"/>'])
def test_an_undefined_entity_is_refused(saved, use):
    error = refusal(saved(f'<!DOCTYPE a SYSTEM\n"absent.dtd">\n<a>&eacute;\n{use}</a>'))
    assert "&nowhere;" in error.cause and error.line == 4


def test_nothing_outside_the_import_is_read(saved, tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("private")
    (tmp_path / "outside.dtd").write_text('<!ENTITY e "private">')
    saved("private", ".hidden")
    (tmp_path / "import" / "link").symlink_to(outside)
    addresses = [
        "../outside.txt",
        "%2E%2E/outside.txt",
        outside,
        outside.as_uri(),
        "link",
        ".hidden",
    ]
    for address in addresses:
        error = refusal(saved(f'<!DOCTYPE a [<!ENTITY e SYSTEM "{address}">]><a>&e;</a>'))
        assert "not a file of this import" in error.cause
    for doctype in ['SYSTEM "../outside.dtd"', '[<!ENTITY % p SYSTEM "../outside.dtd">%p;]']:
        assert "Nothing defines" in refusal(saved(f"<!DOCTYPE a {doctype}><a>&e;</a>")).cause


def test_the_parser_itself_opens_no_file(saved, tmp_path):
    broken = tmp_path / "broken.dtd"
    broken.write_text("<!not a DTD")
    content = f'<!DOCTYPE a SYSTEM "{broken}" [<!ENTITY % p SYSTEM "{broken}">%p;]><a>x</a>'
    assert text_of(saved(content)) == parse_text(content).text == "x"


def test_odd_ids_and_relative_namespaces_are_accepted(saved):
    root = XmlReader(saved('<a xmlns="here" xml:id="1 a"><b xml:id="1 a"/></a>')).read()
    assert root[0].tag == "{here}b"


@pytest.mark.parametrize(
    ("content", "cause", "repaired"),
    [
        ("<a>\nx\x1cy</a>", "U+001C", "<a>\nxy</a>"),
        ("<a>\n<![CDATA[x\vy & z]]></a>", "control character", "<a>\nx y &amp; z</a>"),
        ("<a>\nx&#1;y</a>", "U+0001", "<a>\nxy</a>"),
        ("<a/>\n\x1a", "root", "<a/>"),
        ("<a>\nR & D &lt;</a>", "bare", "<a>\nR &amp; D &lt;</a>"),
        ('<a\nb="?x=1&y=2"/>', "bare", '<a b="?x=1&amp;y=2"/>'),
        ("<a>\n1 < 2</a>", "starts no tag", "<a>\n1 &lt; 2</a>"),
        ("<a>&eacute;\n&what;</a>", "&what;", "<a>é\n&amp;what;</a>"),
        ('<a/>\n<?xml version="1.0"?><b/>', "declaration", "<document><a/>\n<b/></document>"),
        ("<a/>\n<b/><!--\x01-->", "single root", "<document><a/>\n<b/><!----></document>"),
    ],
)
def test_faults_are_refused_or_repaired(saved, content, cause, repaired):
    source = saved(content)
    error = refusal(source)
    assert error.line == 2 and cause in error.cause and "repair" in error.cause
    reader = XmlReader(source, repair=True)
    assert etree.tostring(reader.read(), encoding="unicode") == repaired
    assert any(warning.startswith("Line 2: ") for warning in reader.warnings)


@pytest.mark.parametrize(
    "content",
    ["", "text", "<a><b></a>", "<a><b>cut", "<p:a/>", "<!DOCTYPE a [<!x>]><a/>", "<!DOCTYPE><a/>"],
)
def test_repair_does_not_guess_at_structure(saved, content):
    assert "repair" not in refusal(saved(content)).cause
    assert refusal(saved(content), repair=True).line == 1


def test_repair_leaves_a_sound_file_alone(saved):
    reader = XmlReader(saved(MIXED), repair=True)
    assert canonical(rejoined(reader, reader.read())) == canonical(MIXED.encode())
    assert not reader.warnings


def test_nesting_is_limited(saved):
    def nested(depth):
        return saved("<a>" * depth + "x" + "</a>" * depth)

    assert text_of(nested(limits.NESTING)) == "x"
    assert isinstance(refusal(nested(limits.NESTING + 1)), LimitError)
    assert isinstance(refusal(nested(100_000)), LimitError)


def test_a_very_long_text_is_read(saved):
    assert len(text_of(saved(f"<a>{'x' * 11_000_000}</a>"))) == 11_000_000


def test_pasted_xml():
    assert parse_text('<?xml version="1.0" encoding="euc-kr"?><a>천식&eacute;</a>').text == "천식é"
    with pytest.raises(InputError) as raised:
        parse_text("<a>&eacute; & </a>", "example")
    assert (raised.value.file, raised.value.line, raised.value.column) == ("example", 1, 13)
    with pytest.raises(InputError):
        parse_text("<a>\ud800</a>")


PIECES = st.sampled_from(
    [
        *["<a>", "</a>", "<b/>", "&", "&amp;", "&e;", "&eacute;", "&#1;", "&#xD800;"],
        *["<![CDATA[", "]]>", "<!--", "-->", "<?", "?>"],
        *["<!DOCTYPE a", " SYSTEM 'x'", "[", "]>", "<!ENTITY e '", "<!ENTITY % e '", "'>", "%e;"],
        *['<?xml version="1.0"?>', "\0", "é", "천", "\n", "\r", "<", "<p:c/>", "\ufeff", "<a:>"],
    ]
)


@given(st.lists(PIECES, max_size=12), st.booleans(), st.sampled_from([4, limits.MB]), st.booleans())
def test_any_text_is_read_as_lxml_reads_it_or_refused(tmp_path_factory, pieces, repair, step, wrap):
    content = ("<a>%s</a>" if wrap else "%s") % "".join(pieces)
    path = tmp_path_factory.getbasetemp() / "fuzzed.xml"
    path.write_bytes(content.encode())
    expected = None
    with contextlib.suppress(etree.XMLSyntaxError):
        expected = canonical(content.encode())
    with open_source(path) as source:
        reader = XmlReader(source, repair)
        try:
            root = list(reader.grow(step))[-1][0]
        except InputError:
            assert expected is None
        else:
            assert expected in (None, canonical(rejoined(reader, root)))


@given(st.binary(max_size=40), st.sampled_from([b"", b"<a>", codecs.BOM_UTF16_LE, b"\x1f\x8b"]))
def test_any_bytes_are_read_or_refused(tmp_path_factory, content, start):
    path = tmp_path_factory.getbasetemp() / "fuzzed.xml"
    path.write_bytes(start + content + b"</a>")
    with contextlib.suppress(InputError), open_source(path) as source:
        assert XmlReader(source, repair=True).read().tag in ("a", "document")


def test_six_encodings_of_one_document_give_one_text(shared_data):
    with find_sources([shared_data / "xmlconf"]) as listing:
        texts = [text_of(source) for source in listing.sources if "/weekly" in source.name]
    assert len(texts) == 6 and len(set(texts)) == 1 and "山田" in texts[0]


@pytest.mark.slow
def test_real_documents_are_read_as_libxml2_reads_them(shared_data):
    oracle = etree.XMLParser(load_dtd=True, resolve_entities=True, recover=True)
    with find_sources([shared_data / "documents", shared_data / "xmlconf"]) as listing:
        assert len(listing.sources) > 1100 and not listing.failures
        for source in listing.sources:
            reader = XmlReader(source)
            root = reader.read()
            assert parse_text(rejoined(reader, root)).xpath("string()") == root.xpath("string()")
            expected = etree.parse(source.path, oracle).getroot()
            # libxml2 drops entities that it cannot find, and reads Shift_JIS 0x5C as a yen sign.
            dropped = any("Entity" in entry.message for entry in oracle.error_log)
            if expected is not None and not dropped and "shift_jis" not in source.name:
                assert root.xpath("string()") == expected.xpath("string()"), source.name
