import pytest
from lxml import etree

from documents.outline.preview import preview_outline
from documents.profiles.nodes import mark_nodes
from tests.documents.profiles.samples import outline, profile_of, read_real


@pytest.mark.parametrize(
    ("xml", "expected", "aligned"),
    [
        ("<a/>", "", False),
        ("<doc><p>one</p><p>two</p></doc>", "", False),
        ("<movie><title>Fog</title><actor>A</actor><actor>B</actor></movie>", "Fog", False),
        (
            "<movies><movie><year>1986</year><title>Fog</title><actor><name>A</name></actor><actor>"
            "<name>B</name></actor></movie><movie><title>1917</title></movie></movies>",
            "|-Fog|-1917",
            False,
        ),
        (
            '<rows><row id="1" city="Seoul"/><row id="2" city="Busan"/></rows>',
            "|-Seoul|-Busan",
            False,
        ),
        ("<목록><책><제목>산</제목></책><책><제목>강</제목></책></목록>", "|-산|-강", False),
        (
            '<r xmlns="urn:a" xmlns:d="urn:d"><e><d:by>X</d:by><d:title>One</d:title></e>'
            "<e><d:title>Two</d:title></e></r>",
            "|-One|-Two",
            False,
        ),
        (
            "<book><title>B</title><chapter><title>One</title><section><title>S</title>"
            "<text>Words.</text></section></chapter></book>",
            "B|-One|--S",
            False,
        ),
        (
            "<html><head><title>T</title></head><body><h1>A</h1><p>x</p><h2>B</h2><h2>C</h2>"
            "<h1>D</h1></body></html>",
            "T|-A|--B|--C|-D",
            False,
        ),
        ("<t>Life<t>Beasts<t>Dog</t></t><t>Plants</t></t>", "Life|-Beasts|--Dog|-Plants", True),
        (
            '<all name="Body"><dept name="Inner"><group name="Chest"><ill>Flu</ill><ill>Cold</ill>'
            '</group></dept><dept name="Outer"><ill>Bruise</ill></dept></all>',
            "Body|-Inner|--Chest|---Flu|---Cold|-Outer|--Bruise",
            True,
        ),
        (
            "<cs><c><name>Farming</name><synonym>a</synonym><synonym>b</synonym>"
            "<c><name>Rice</name></c></c></cs>",
            "|-Farming|--Rice",
            True,
        ),
    ],
)
def test_ad_hoc_xml(xml, expected, aligned):
    root = etree.fromstring(xml)
    profile = profile_of(root)
    profile.check()
    assert "|".join(outline(root)) == expected
    assert profile.aligned == aligned


def test_records_of_a_sort_that_the_opening_lacks_are_nodes_too():
    opening = "<bib><book><title>A</title></book><book><title>B</title></book>"
    profile = profile_of(etree.fromstring(opening + "</bib>"))
    whole = etree.fromstring(opening + "<thesis><title>C</title></thesis></bib>")
    assert outline(whole, profile) == ["", "-A", "-B", "-C"]


def test_a_preview_counts_levels_and_dummies_of_xml_that_breaks_off():
    xml = "<t>Life<t>Beasts<t>Dog</t></t><t>Plants</t>"
    preview = preview_outline(profile_of(etree.fromstring(xml + "</t>")), xml)
    assert [(level.nodes, level.dummies) for level in preview.levels] == [(1, 0), (1, 1), (2, 0)]
    assert preview.dummy_share == 0.2
    assert preview.top.children[1].is_dummy
    assert preview.top.children[1].children[0].label == "Plants"


def test_icd_10_is_an_aligned_term_tree_with_codes(shared_data):
    root = read_real(shared_data / "classifications/icd10-who-2019.xml.xz")
    profile = profile_of(root)
    assert profile.aligned
    assert outline(root, profile)[2:4] == ["--Intestinal infectious diseases", "---Cholera"]
    marks = mark_nodes(profile, root)
    assert (marks[3].code, len(marks)) == ("A00", 12_543)


@pytest.mark.parametrize(
    ("path", "member", "count", "label"),
    [
        ("documents/dblp/dblp.xml", "", 132, "-Curvedness."),
        ("documents/medline/medsamp2006.xml.xz", "", 89, "-Dislocated epitaxial islands."),
        ("judged/cystic-fibrosis.tar.xz", "cf74.xml", 168, "-Cystic fibrosis."),
        ("thesauri/mesh/desc-samples.xml", "", 44, "-Calcimycin"),
        ("documents/korean/history/2nd_waa_000.xml", "", 136, "-總序"),
        ("documents/korean/httpd-cgi-euc-kr.xml", "", 21, "--ScriptAlias"),
        ("documents/korean/httpd-manual-ko.tar.xz", "mod_alias.xml.ko", 10, "-AliasMatch"),
        ("documents/korean/statute-criminal-act.xml", "", 494, "---제2조(국내범)"),
        ("documents/plays/hamlet_moby.xml", "", 27, "--SCENE IV. The platform."),
        ("documents/dita/rel2.2.dita", "", 16, "-Maintenance Release 2.2.5"),
    ],
)
def test_real_files(shared_data, path, member, count, label):
    root = read_real(shared_data / path, member)
    labels = outline(root)
    assert len(labels) == count
    assert label in labels
    assert not profile_of(root).aligned
