"""Fields on the route, the command and the pages."""

import json
import re

import pytest
from django.core.management import call_command
from django.utils.html import strip_tags

from tests.documents.fields.samples import AID, ARTICLE, POEM
from tests.support import concept, find, store_all

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def documents(db):
    return store_all({"aid": AID, "article": ARTICLE, "poem": POEM})


def titles(query="", **parameters):
    return [hit["title"] for hit in find(query, **parameters)["results"]]


def words(response):
    return " ".join(strip_tags(response.text).split())


def test_a_day_narrows_as_a_year_does():
    assert titles(**{"from": "2016-03-04"}) == ["Kelp & 100% {tide}"]
    assert titles(**{"from": "2016-03-05"}) == []
    assert titles(to="1788-01-01") == ["Letters in verse"]
    assert titles(filter=["date:1920s"], level="file") == ["Dredging letters", "Pension ledger"]


@pytest.mark.parametrize(
    "query", ["filter=subject", "from=soon", "from=1950&to=1940", "sort=size", "filter=date:x"]
)
def test_a_bad_filter_is_named(client, query):
    assert client.get(f"/api/v1/search/?{query}").status_code == 400
    assert client.get(f"/search/?{query}").status_code == 400


def test_the_commands_take_the_routes_parameters(capsys):
    call_command("search", "--filter", "subject:Shipping", "--sort", "-date", "--json")
    hits = json.loads(capsys.readouterr().out)["results"]
    assert [hit["document"]["name"] for hit in hits] == ["article", "aid"]
    call_command("facets", "creator", "--to", "1900")
    assert capsys.readouterr().out.split("\n")[1:3] == [
        "      1  Harbour Board",
        "      1  Quill, Ada May",
    ]


def test_a_fields_values_are_listed_by_letter_and_searched(client):
    def values(query):
        answer = client.get(f"/api/v1/facets/?field=creator&{query}").json()
        assert answer["fields"][:2] == ["container", "creator"]
        return [value["value"] for value in answer["results"]], "".join(answer["letters"])

    assert values("letter=q") == (["Quill, Ada", "Quill, Ada May"], "HQS")
    assert values("contains=sea+SAND") == (["Sand and Sea Group"], "S")
    assert values("q=pension") == (["Harbour Board"], "H")
    page = client.get("/browse/?field=creator&letter=H")
    [link] = page.context["answer"]["results"]
    assert "Harbour Board records" in words(client.get(link["url"]))


def test_a_subject_leads_to_its_concept_and_takes_in_narrower_ones(client):
    trade = concept("trade")
    shipping = concept("navigation", "SHIPPING", broader=trade)
    pensions = concept("pensions", broader=trade)
    assert titles(filter=[f"concept:{pensions.pk}"]) == ["Pension letters"]
    assert titles(filter=[f"concept:{trade.pk}"]) == []
    assert len(titles(filter=[f"concept:{trade.pk}"], narrower=True)) == 2
    for address in ("/search/?filter=subject:Shipping", "/browse/?field=subject"):
        assert f'href="{shipping.get_absolute_url()}"' in client.get(address).text
    listed = words(client.get(f"/thesauri/concepts/{pensions.pk}/fragments/"))
    assert "Indexed under this subject Pension letters" in listed
    [chip] = client.get(f"/search/?filter=concept:{trade.pk}").context["filters"]
    assert client.get(chip["with_narrower_url"]).context["answer"]["count"] == 2
    assert client.get("/api/v1/search/?filter=concept:999").status_code == 404


def test_a_hit_says_what_to_order_and_only_the_switch_shows_tags(client):
    page = words(client.get("/search/?q=pension+letters"))
    assert "Pension letters 1901–1909 file Box 3, Folder 12 Harbour Board" in page
    assert "Harbour Board recordsStaff" in page
    assert not re.search(r"unittitle|[Ll]evel|XPath", page)
    switched = client.post(
        "/details/", {"details": "on", "next": "/search/?q=pension"}, follow=True
    )
    assert "unittitle" in words(switched)
    assert client.post("/details/", {"next": "//example.org/"}).url == "/"


def test_each_link_that_narrows_gives_its_count_and_its_chip_takes_it_back(client):
    start = client.get("/search/?q=letters").context
    values = [value for facet in start["facets"] for value in facet["values"]]
    links = [*values, *start["kinds"], *filter(None, start["dates"]["bars"])]
    assert len(links) > 12
    for link in links:
        page = client.get(link["url"]).context
        assert page["answer"]["count"] == link["count"]
        [chip] = page["filters"] or page["inside"]
        assert chip["url"] == "/search/?q=letters"
