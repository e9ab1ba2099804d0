"""What crawlers and reference managers read. The documents are made up."""

import re

import extruct
import pytest
from lxml import etree, html

from tests.support import concept, node, store, store_all

pytestmark = pytest.mark.django_db
PAPER = """<article><front><journal-meta><journal-title>Letters</journal-title></journal-meta>
<article-meta><article-id pub-id-type="doi">10.5555/kelp</article-id><title-group><article-title>
Kelp &lt;/script> "tides"</article-title></title-group><contrib-group><contrib><name>
<surname>Quill</surname><given-names>Ada</given-names></name></contrib></contrib-group>
<pub-date><month>3</month><year>2016</year></pub-date></article-meta></front>
<body><sec><title>Methods</title></sec></body></article>"""


def test_a_documents_page_has_its_citation_tags_and_linked_data(client):
    page = client.get(store(PAPER).get_absolute_url()).text
    [data] = extruct.extract(page, syntaxes=["json-ld"])["json-ld"]
    assert (data["@type"], data["name"]) == ("ScholarlyArticle", 'Kelp </script> "tides"')
    assert (data["author"][0]["familyName"], data["datePublished"]) == ("Quill", "2016-03")
    tags = {tag.get("name"): tag.get("content") for tag in html.fromstring(page).iter("meta")}
    assert (tags["citation_title"], tags["citation_author"]) == (data["name"], "Quill, Ada")
    assert (tags["citation_journal_title"], tags["citation_doi"]) == ("Letters", "10.5555/kelp")


def test_a_canonical_link_drops_the_marks(client):
    def canonical(address):
        return html.fromstring(client.get(address).text).xpath("//link[@rel='canonical']/@href")

    path, methods = store(PAPER).get_absolute_url(), node("Methods")
    assert canonical(f"{path}?mark=kelp") == [f"http://testserver{path}"]
    assert canonical(f"{path}?element={methods.element}") == [
        f"http://testserver{methods.get_absolute_url()}"
    ]
    assert canonical("/search/?q=kelp") == []


@pytest.mark.parametrize("size", [2, 100])
def test_the_sitemap_lists_what_a_visitor_sees(admin_client, monkeypatch, size):
    monkeypatch.setattr("dodi.server.crawlers.SITEMAP_PAGES", size)
    public = [*store_all(dict.fromkeys("abc", "<a/>")), concept("Kelp"), concept("Tide")]
    store("<a/>", collection="closed", private=True)

    def pages(address):
        root = etree.fromstring(admin_client.get(address).content)
        found = [loc.text for loc in root.iter("{*}loc")]
        return found if root.tag.endswith("urlset") else [p for one in found for p in pages(one)]

    expected = ["/", *(one.get_absolute_url() for one in public)]
    assert pages("/sitemap.xml") == [f"http://testserver{path}" for path in expected]


@pytest.mark.parametrize(
    ("address", "is_open"),
    [
        ("/", True),
        ("/documents/7/", True),
        ("/documents/7/?node=3&start=5", True),
        ("/thesauri/concepts/3/", True),
        ("/search/?q=a&filter=subject:b", False),
        ("/?filter=subject:b", False),
        ("/documents/7/?node=3&mark=a", False),
        ("/api/v1/search/", False),
    ],
)
def test_robots_are_kept_out_of_queries(client, address, is_open):
    """By RFC 9309: the longest rule that matches wins."""
    rules = re.findall(r"^(Allow|Disallow): (.+)", client.get("/robots.txt").text, re.MULTILINE)
    fitting = [
        (len(path), verb == "Allow")
        for verb, path in rules
        if re.match(re.escape(path).replace(r"\*", ".*"), address)
    ]
    assert max(fitting, default=(0, True))[1] == is_open


def test_opensearch_leads_to_the_search(client):
    store(PAPER)
    [address] = html.fromstring(client.get("/").text).xpath("//link[@rel='search']/@href")
    template = etree.fromstring(client.get(address).content).find("{*}Url").get("template")
    assert "<mark>Kelp</mark>" in client.get(template.replace("{searchTerms}", "kelp")).text
