"""The route, the command and the page."""

import json
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client

from tests.support import store_all

pytestmark = pytest.mark.django_db

ROUTE = "/api/v1/similar/"
BOOK = "<book><title>천식 care</title><year>1973</year></book>"
LEGACY = f'<?xml version="1.0" encoding="euc-kr"?>{BOOK}'.encode("euc-kr")


@pytest.fixture(autouse=True)
def books():
    return store_all({"other": "<book><title>Sorting</title></book>", "same": BOOK})


def names(answer):
    return [hit["document"]["name"] for hit in answer["results"]]


def run(*arguments):
    output = StringIO()
    call_command("similar", *map(str, arguments), stdout=output)
    return output.getvalue()


def test_every_way_to_send_an_example_gives_one_answer(tmp_path, books):
    client = Client(enforce_csrf_checks=True)
    (tmp_path / "book.xml").write_bytes(LEGACY)
    answer = client.post(ROUTE, {"xml": BOOK, "tag": None}, "application/json").json()
    assert names(answer) == ["same", "other"]
    assert client.post(ROUTE, {"xml": BOOK, "q": "", "threshold": ""}).json() == answer
    assert client.post(ROUTE, {"file": SimpleUploadedFile("b.xml", LEGACY)}).json() == answer
    assert client.get(ROUTE, {"xml": BOOK}).json() == answer
    assert client.get(ROUTE, {"like": books[1].pk}).json() == answer
    assert json.loads(run(tmp_path / "book.xml", "--json")) == answer
    assert "IDS 1.000 (2 of 2 children)" in run(tmp_path / "book.xml")
    assert names(json.loads(run("--tag", "title", "--value", "sort", "--json")))[0] == "other"


def test_the_same_body_posted_to_next_gives_the_next_page(client):
    body = {"xml": BOOK, "limit": 1, "offset": 0}
    first = client.post(ROUTE, body, "application/json").json()
    second = client.post(first["next"], body, "application/json").json()
    assert (names(first), names(second), second["next"]) == (["same"], ["other"], None)


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        ({}, 400, "one way"),
        ([], 400, "object"),
        ({"q": "oak", "xml": BOOK}, 400, "one way"),
        ({"xml": "<a>\n<b></a>"}, 400, "line 2"),
        ({"xml": {"a": 1}}, 400, "xml"),
        ({"q": "?!"}, 400, "no word"),
        ({"q": "a\0"}, 400, "q"),
        ({"tag": "<>"}, 400, "not the name"),
        ({"q": "oak", "threshold": "nan"}, 400, "threshold"),
        ({"q": "oak", "ss_weight": -1}, 400, "ss_weight"),
        ({"file": "/etc/hostname"}, 400, "file"),
        ({"like": 10**30}, 400, "like"),
        ({"like": 999_999}, 404, "no such document"),
        ({"xml": f"<a>{'<b/>' * 20_000}</a>"}, 422, "20,001 elements"),
    ],
)
def test_bad_input_names_its_cause(client, body, status, cause):
    response = client.post(ROUTE, json.dumps(body), "application/json")
    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_a_bad_file_is_named_with_its_line(client, tmp_path):
    (tmp_path / "bad.xml").write_text("<a>\n<b></a>")
    with pytest.raises(CommandError, match=r"bad\.xml, line 2"):
        run(tmp_path / "bad.xml")
    with (tmp_path / "bad.xml").open("rb") as file:
        response = client.post("/similar/", {"file": file, "way": "xml"})
    assert response.status_code == 400
    assert "bad.xml, line 2" in response.text


def test_an_empty_store_has_no_hits(client, books):
    books[0].collection.is_public = False
    books[0].collection.save()
    for question in ({"q": "oak"}, {"xml": BOOK}):
        assert client.get(ROUTE, question).json()["results"] == []


def test_a_short_example_becomes_a_bookmark_and_a_long_one_is_paged_by_posting(client):
    response = client.post("/similar/", {"xml": "<book/>", "threshold": "0.3", "ss_weight": "0.6"})
    assert response.url == "/similar/?xml=%3Cbook%2F%3E&ss_weight=0.6"
    page = client.get(response.url).text
    assert "sum to 1.1, not 1" in page
    assert "/api/v1/similar/?xml=" in page
    page = client.post("/similar/", {"xml": BOOK + " " * 3000, "limit": 1}).text
    assert 'name="offset" value="1"' in page
    assert page.count("<meter") == 3


def test_the_example_stays_text_in_the_page(client):
    page = client.get("/similar/", {"xml": "<book></book></textarea><script>"})
    assert page.status_code == 400
    assert "<script>" not in page.text
