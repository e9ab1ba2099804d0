from collections import Counter
from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from documents.profiles.profile import Profile
from documents.rendering.built_in import built_in_names
from documents.rendering.render import render, to_html
from tests.documents.profiles.samples import SAMPLES, annotated, profile_of, read_real

OWN_TEXT = etree.XPath("//text()[not(ancestor::*[contains(@class, 'generated')])]")


def rendered(root, stylesheet=None):
    profile = profile_of(root)
    return render(annotated(root), profile, stylesheet or profile.stylesheet)


def sample(name):
    return rendered(etree.fromstring(SAMPLES[name]))


def characters(texts):
    return Counter("".join("".join(texts).split()))


def assert_faithful(root, page, words=".//text()"):
    assert characters(OWN_TEXT(page)) == characters(root.xpath(words))
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("name", SAMPLES)
def test_any_element_renders_with_all_its_text_once(name):
    root = annotated(etree.fromstring(SAMPLES[name]))
    before, profile = etree.tostring(root), profile_of(root)
    for element in root.iter():
        for stylesheet in (name, "generic"):
            page = render(element, profile, stylesheet)
            assert_faithful(element, page)
            if element.tag != "colspec":
                assert f"e{element.get('{urn:dodi}id')}" in page.xpath("//@id")
    assert etree.tostring(root) == before


NAMES = st.sampled_from(
    sorted({element.tag for xml in SAMPLES.values() for element in etree.fromstring(xml).iter()})
)


@st.composite
def jumbled(draw):
    """A sample with elements renamed and repeated, and with text where none belongs."""
    name = draw(st.sampled_from(list(SAMPLES)))
    root = etree.fromstring(SAMPLES[name])
    for _change in range(draw(st.integers(1, 12))):
        element = draw(st.sampled_from(list(root.iter())[1:]))
        change = draw(st.integers(0, 3))
        if change == 0:
            element.tag = draw(NAMES)
        elif change == 1:
            element.addnext(deepcopy(element))
        else:
            setattr(element, "text" if change == 2 else "tail", "<stray>")
    return name, root


@given(jumbled())
def test_invalid_documents_lose_no_text_either(case):
    name, root = case
    assert_faithful(root, rendered(root, name))


@pytest.mark.parametrize("stylesheet", built_in_names())
def test_fields_stay_apart_and_styled_words_whole(stylesheet):
    xml = "<r><p><hi>W</hi>inter <who><a1>Park</a1><a2>Mina</a2></who></p><x>red</x><y>wine</y></r>"
    page = rendered(etree.fromstring(xml), stylesheet)
    assert "".join(page.itertext()).split() == ["Winter", "Park", "Mina", "red", "wine"]


def test_an_article_has_headings_links_lists_tables_and_mathml():
    page = sample("jats")
    headings = page.xpath("//h2 | //h3")
    assert [heading.tag for heading in headings] == ["h2", "h2", "h2", "h3", "h2"]
    assert page.xpath("//@data-node") == ["0", "1", "1", "2", "1"]
    [link] = page.xpath("//a/@href")
    assert page.xpath("//*[@id = $id]//cite/text()", id=link[1:]) == ["Rain"]
    assert page.xpath("//div[@class = 'p']/ul/li") and not page.xpath("//p//ul")
    assert page.xpath("//table/tr/td/@colspan") == ["2"]
    assert "".join(page.find(".//math").itertext()) == "(x,y)"


def test_verse_containers_spanning_cells_and_articles_of_law():
    assert sample("tei").xpath("//*[@class = 'stanza']/*[@class = 'line']/@data-n") == ["5"]
    assert sample("ead").xpath("//*[@data-name = 'box']/text()") == ["3"]
    assert sample("docbook").xpath("//td/@colspan") == ["2"]
    assert sample("korean-statute").xpath("//h4/text()") == ["제1조의2(목적)"]


def test_a_subtree_starts_at_h2_and_a_cell_needs_no_table():
    root = annotated(etree.fromstring(SAMPLES["jats"]))
    profile = profile_of(root)
    assert render(root.find(".//sec/sec"), profile, "jats").findtext(".//h2").strip() == "Hail"
    assert "<td" not in to_html(render(root.find(".//td"), profile, "jats"))


def test_a_record_shows_its_title_first_and_its_attributes():
    xml = '<l><f year="1986"><by>Ann</by><title>Fog</title></f><f><title>Sun</title></f></l>'
    page = rendered(etree.fromstring(xml))
    assert "".join(page.itertext()).split() == ["Fog", "1986", "Ann", "Sun"]


def test_a_documents_own_markup_stays_inert():
    xml = '<r><script>a()</script><a href="javascript:a()" onclick="a()">&lt;b></a></r>'
    html = to_html(render(etree.fromstring(xml), Profile("p"), "generic"))
    assert "a()" in html
    assert not any(active in html for active in ["<script", "href", "onclick", "<b>"])


def test_the_deepest_allowed_nesting_renders():
    root = etree.fromstring("<t>x" * 250 + "</t>" * 250)
    assert_faithful(root, rendered(root))


@pytest.mark.slow
def test_every_real_file_keeps_its_text(shared_data):
    patterns = ["*.xml", "*.xml.xz", "*.dita*"]
    paths = [path for pattern in patterns for path in (shared_data / "documents").rglob(pattern)]
    assert len(paths) > 30
    for path in paths:
        root = read_real(path)
        # ALTO keeps its words in attributes.
        assert_faithful(root, rendered(root), ".//text() | .//@CONTENT")


def as_read(xml):
    page = rendered(etree.fromstring(xml))
    shown = page.xpath("//text()[not(ancestor::*[contains(@class, 'technical')])]")
    return page, " ".join("".join(shown).split())


def test_an_article_has_its_title_after_many_subjects_and_an_orcid_after_the_name():
    page, text = as_read(f"""<article><front><article-meta><article-categories>
    {"<subj-group><subject>Tides</subject></subj-group>" * 150}</article-categories>
    <title-group><article-title>Ebb</article-title></title-group><contrib-group><contrib>
    <contrib-id>http://orcid.org/0000-0001</contrib-id><string-name>Ann Lee</string-name>
    </contrib></contrib-group></article-meta></front></article>""")
    assert page.xpath("//h2/text()") == ["Ebb"] and "Ebb Ann Lee ORCID" in text
    assert page.xpath("//a/@href") == ["https://orcid.org/0000-0001"]


def test_a_finding_aids_dates_are_told_apart():
    page, text = as_read("""<ead><archdesc><did><unittitle>Mill <unitdate>1900-1950</unitdate>
    <unitdate type="bulk">1910-1920</unitdate></unittitle><unitdate type="bulk">bulk 1915</unitdate>
    <unitdatestructured unitdatetype="bulk"><daterange><fromdate>1911</fromdate>
    <todate>1912</todate></daterange></unitdatestructured></did></archdesc></ead>""")
    assert text == "Mill 1900-1950 mostly 1910-1920 bulk 1915 mostly 1911 1912"
    assert page.xpath("//*[@class = 'last-page']/text()") == ["1912"]


def test_an_editions_names_are_told_apart_and_have_no_keys():
    _page, text = as_read("""<TEI><teiHeader><fileDesc><titleStmt><title>Odes</title><author>
    <persName>Horatius</persName><persName>Horace</persName><idno>Q6197</idno></author>
    </titleStmt></fileDesc></teiHeader><standOff><p>Rome</p></standOff></TEI>""")
    assert text.startswith("Odes Horatius · Horace Details: Annotations")
