import csv
import io
import random
import re

import pytest
from django.core.management import call_command

from tests import generated
from tests.support import store, store_all

pytestmark = pytest.mark.django_db

TIDE = "<r><p>The tide came in, and the tide went out.</p><p>No tide today.</p></r>"


def rows(client, query, **parameters):
    answer = client.get("/api/v1/concordance/", {"q": query, **parameters}).json()
    return ["{left}|{match}|{right}".format(**row) for row in answer["results"]]


def test_each_occurrence_has_a_row_in_each_order(client):
    store(TIDE)
    first, second, third = (
        "The|tide|came in, and the tide went out.",
        "The tide came in, and the|tide|went out.",
        "No|tide|today.",
    )
    assert rows(client, "tide") == [first, second, third]
    assert rows(client, "tide", sort="right") == [first, third, second]
    assert rows(client, "tide", sort="left") == [third, first, second]
    assert rows(client, "tide", sort="left", offset=1, limit=1) == [first]
    assert rows(client, "tide -came") == [third]
    assert rows(client, "ebb") == []


def test_a_row_has_the_reading_that_matched(client):
    store(
        "<TEI><lg><l>The <app><lem>grey</lem><rdg>pale green</rdg></app> heron<note>x</note> stood"
        "</l><l>quite still</l></lg></TEI>"
    )
    assert rows(client, "green") == ["The pale|green|heron stood"]
    assert rows(client, '"green heron stood quite"') == ["The pale|green heron stood quite|still"]


def test_restricted_words_are_in_no_row(client):
    store('<ead><p>Sent to <name audience="internal">Quill</name> by post</p></ead>')
    assert rows(client, "post") == ["Sent to by|post|"]
    assert rows(client, "quill") == []


def test_the_count_is_that_of_the_words(client, small_partitions):
    files = {f"{n}.xml": generated.text_of(generated.article(random.Random(n))) for n in range(5)}
    store_all(files)
    text = re.sub("<!--.*?-->|<[^>]*>", " ", "".join(files.values()))
    found = rows(client, "oak", limit=1000, sort="right")
    assert len(found) == text.split().count("oak") > 20
    assert {row.split("|")[1] for row in found} == {"oak"}


def test_a_download_has_every_row_as_text(client):
    store(f"<r>{'<p>=SUM tide</p>' * 60}</r>")
    response = client.get("/api/v1/concordance/?q=tide&format=csv")
    table = list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))
    assert [(row["left"], row["match"]) for row in table] == [("'=SUM", "tide")] * 60


def test_too_many_to_sort_are_refused_but_can_be_paged(client, monkeypatch):
    monkeypatch.setattr("core.limits.CONCORDANCE_ROWS", 2)
    store(TIDE)
    assert client.get("/api/v1/concordance/?q=tide&sort=left").status_code == 422
    assert len(rows(client, "tide")) == 3


def test_the_page_and_the_command_show_the_rows(client, capsys):
    store(TIDE.replace("No", "&lt;b&gt;"))
    assert "/concordance/?q=tide" in client.get("/search/?q=tide&sort=date").text
    page = client.get("/concordance/?q=tide&sort=right").text
    assert "3 occurrences" in page
    assert "&lt;b&gt;" in page
    call_command("concordance", "tide")
    assert "and the [tide] went out." in capsys.readouterr().out
