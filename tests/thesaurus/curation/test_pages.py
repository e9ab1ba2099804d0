import pytest
from lxml import html

from core.database import refresh_statistics
from tests.thesaurus.curation.helpers import concept
from thesaurus.concepts.alphabet import heading_of
from thesaurus.curation.parts import Entry
from thesaurus.models import Concept, Relation

pytestmark = pytest.mark.django_db


def texts(response, path):
    return [
        " ".join(found.text_content().split())
        for found in html.fromstring(response.text).xpath(path)
    ]


def test_an_empty_store_says_what_to_do(client):
    assert "no thesaurus yet" in client.get("/thesauri/").text


def test_a_concept_has_a_breadcrumb_for_each_path(client):
    body = concept("body")
    skull = concept(
        "<b>skull</b>", under=[concept("bone", under=[body]), concept("head", under=[body])]
    )
    page = client.get(skull.get_absolute_url())
    assert texts(page, "//article//ol") == ["Local terms bodybone", "Local terms bodyhead"]
    assert (
        texts(page, "//h1")
        == texts(page, "//*[@class='tree']//*[@aria-current]")
        == ["<b>skull</b>"]
    )


def test_a_cycle_that_no_top_reaches_has_pages(client):
    one = concept("one")
    two = concept("two", under=[one])
    Relation.objects.create(source=one, target=two, kind="broader")
    assert texts(client.get(one.get_absolute_url()), "//article//ol") == ["Local terms two"]
    assert "alphabetical index lists them" in client.get(one.thesaurus.get_absolute_url()).text


def test_five_thousand_narrower_concepts_come_a_page_at_a_time(
    client, django_assert_max_num_queries
):
    top = concept("top")
    below = Concept.objects.bulk_create(
        Concept(thesaurus=top.thesaurus, label=f"c{number:04}") for number in range(5000)
    )
    Relation.objects.bulk_create(
        Relation(source=each, target=top, kind="broader") for each in below
    )
    refresh_statistics(Concept, Relation)
    with django_assert_max_num_queries(25):
        page = client.get(top.get_absolute_url(), {"offset": 4900})
    assert texts(page, "//article//a[@class='chip']") == [
        f"c{number}" for number in range(4900, 5000)
    ]

    page = client.get(below[150].get_absolute_url())
    assert texts(page, "//*[@class='tree']//*[@aria-current]") == ["c0150"]
    [more] = html.fromstring(page.text).xpath("//@data-more")
    assert texts(client.get(more), "//a") == [f"c{n:04}" for n in range(100, 201) if n != 150]


def test_the_index_files_latin_and_hangul(client):
    skull = concept(
        "skull", "Écaille", "두개골", "뚜껑", "3D bone", terms=[Entry("scull", "", "hidden")]
    )
    address = f"/thesauri/{skull.thesaurus_id}/index/"
    assert texts(client.get(address), "//*[contains(@class, 'letters')]/a") == [
        "E",
        "S",
        "ㄷ",
        "0–9",
    ]
    assert texts(client.get(address, {"letter": "ㄷ"}), "//main/ul/li") == [
        "두개골 → skull",
        "뚜껑 → skull",
    ]
    assert texts(client.get(address, {"letter": "S"}), "//main/ul/li") == ["skull"]
    assert [heading_of(each) for each in "가힣я漢"] == ["ㄱ", "ㅎ", "Я", "…"]


def test_a_korean_reader_gets_korean_labels(client):
    skull = concept("skull", terms=[Entry("두개골", "ko", "preferred")])
    page = client.get(skull.get_absolute_url(), headers={"accept-language": "ko"})
    assert texts(page, "//h1") == ["두개골"]


def test_bad_addresses_are_no_server_error(client):
    key, huge = concept("skull").thesaurus_id, "9" * 30
    for address, status in {
        f"/thesauri/{huge}/": 404,
        f"/thesauri/concepts/{huge}/": 404,
        f"/thesauri/{key}/level/?under={huge}": 400,
        f"/thesauri/{key}/index/?language=%00": 400,
        "/thesauri/?q=%22": 200,
    }.items():
        assert client.get(address).status_code == status, address
