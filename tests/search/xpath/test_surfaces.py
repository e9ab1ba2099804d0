"""The route, the page and the command."""

import io
import json

import pytest
from django.core.management import CommandError, call_command
from lxml import etree

from tests.search.xpath.helpers import ask
from tests.search.xpath.test_queries import MOVIES, TOPGUN
from tests.support import node, store, store_all

pytestmark = pytest.mark.django_db


def run(*arguments):
    output = io.StringIO()
    call_command("xpath", *arguments, stdout=output)
    return output.getvalue()


def test_the_route_pages_and_the_command_gives_the_same(client):
    store(MOVIES)
    first = client.get("/api/v1/xpath/", {"q": "title", "limit": 1}).json()
    assert (first["count"], first["results"][0]["path"]) == (2, TOPGUN)
    assert client.get(first["next"]).json()["results"][0]["snippet"] == "The Phantom of the Opera"
    assert json.loads(run("title", "--limit=1", "--json")) == first | {"next": None}


def test_results_download_as_a_table_or_as_xml(client):
    store(MOVIES)
    table = client.get("/api/v1/xpath/", {"q": "studio/text()", "format": "csv"}).text
    assert [line.rpartition(",")[2] for line in table.splitlines()[1:]] == [
        "Paramount",
        "Warner & Co",
    ]
    fragments = etree.fromstring(run("title", "--format=xml").encode())
    assert fragments.xpath("hit/title/text()") == ["TOPGUN", "The Phantom of the "]


def test_prefixes_are_bound_by_a_repeated_parameter(client):
    store("<a xmlns='urn:a?v=1'><b xmlns='urn:b'/></a>")
    given = {"q": "x:a/y:b", "ns": ["x=urn:a?v=1", "y=urn:b"]}
    assert client.get("/api/v1/xpath/", given).json()["count"] == 1
    assert client.get("/api/v1/xpath/", given | {"ns": "x"}).status_code == 400
    assert "Results: 1." in run("x:a", "--ns", "x=urn:a?v=1")


def test_a_syntax_error_has_its_column_everywhere(client):
    answer = client.get("/api/v1/xpath/", {"q": "a[<b>]"})
    assert (answer.status_code, answer.json()["column"]) == (400, 3)
    page = client.get("/structure/", {"q": "a[<b>]"})
    assert page.status_code == 400
    assert "a[<span>&lt;</span>b&gt;]" in page.text
    with pytest.raises(CommandError, match=r"\n  조문\]\n      \^"):
        run("조문]")


@pytest.mark.parametrize("expression", ["a/@k", "a/text()", "string(a)", "comment()", "a"])
def test_values_stay_text(client, expression):
    store("<a k='&lt;script>'>&lt;script><!--<script>--></a>")
    page = client.get("/structure/", {"q": expression}).text
    assert "&lt;script&gt;" in page
    assert "<script>" not in page
    assert "<script>" in run(expression)


def test_paths_are_listed_with_counts(client, small_partitions):
    sections = "<sec><title>One</title><p/></sec><sec><title>Two</title></sec>"
    store(f"<article><body>{sections}{'<p/>' * 200}</body></article>", "long.xml")
    store("<article><body><p/></body></article>", "short.xml")

    def listed(**parameters):
        answer = client.get("/api/v1/xpath/paths/", parameters).json()
        return [tuple(row.values()) for row in answer["results"]]

    assert listed(limit=2, offset=2) == [("/article/body/p", 201, 2), ("/article/body/sec", 2, 1)]
    assert listed(contains="TITLE") == [("/article/body/sec/title", 2, 1)]
    assert listed(document="short.xml", contains="/p") == [("/article/body/p", 1, 1)]
    assert [row[1] for row in listed(node=node("Two").pk)] == [1, 1]
    assert "201         2  /article/body/p" in run("--paths")
    assert 'href="/structure/?q=%2Farticle%2Fbody%2Fp"' in client.get("/structure/").text


def test_a_private_collection_is_in_no_plan_and_no_list(client):
    store(MOVIES, collection="closed", private=True)
    assert set(client.get("/api/v1/xpath/", {"q": "*"}).json()["plan"].values()) == {0}
    assert client.get("/api/v1/xpath/paths/").json()["count"] == 0
    assert "no documents yet" in client.get("/structure/").text


def test_real_tei_needs_no_prefix(shared_data):
    source = (shared_data / "documents/tei/sophocles-antigone.xml").read_bytes()
    store_all({"antigone.xml": source})
    tei = {"tei": "http://www.tei-c.org/ns/1.0"}
    wanted = etree.fromstring(source).xpath("count(//tei:sp/tei:speaker)", namespaces=tei)
    answer = ask("//sp/speaker", limit=1)
    assert (answer["count"], answer["plan"]["parsed"]) == (wanted, 0)
    assert wanted > 100


@pytest.mark.slow
def test_counts_on_800_articles_come_from_the_index(shared_data):
    archive = shared_data / "documents/jats/elife-800.tar.xz"
    call_command("import_documents", str(archive), stdout=io.StringIO(), stderr=io.StringIO())
    for expression, count in {
        "//sec//fig/caption/title": 8671,
        "//contrib[name/surname='Wang']": 48,
        "//boxed-text//list-item": 34,
        "/article/front/article-meta/kwd-group/kwd": 4674,
        "//xref[@ref-type='table']": 1896,
        "//subject[.='Neuroscience']": 191,
        "//fig/article": 0,
    }.items():
        answer = ask(expression, limit=10)
        assert (answer["count"], answer["plan"]["parsed"]) == (count, 0), expression
