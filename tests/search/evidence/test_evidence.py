"""What the documents say about a thesaurus. The play is made up."""

import pytest

from tests.thesaurus.curation.helpers import PLAY, concept, import_xml


@pytest.fixture
def play(db, tmp_path):
    return import_xml(tmp_path, PLAY)


def evidence(client, *terms):
    return client.get("/api/v1/terms/evidence/", {"term": terms}).json()["results"]


def test_an_unsaved_term_has_a_count_and_a_sample(client, play):
    skull, phrase, absent, nothing = evidence(client, "skulls", "king's jester", "cranium", "?")
    assert [each["count"] for each in (skull, phrase, absent, nothing)] == [2, 1, 0, 0]
    assert "<mark>skull</mark>" in skull["sample"]["snippet"]
    assert absent["sample"] is None
    assert client.get("/api/v1" + skull["url"]).json()["count"] == 2


def test_a_term_is_counted_by_itself_and_an_acronym_in_capitals(client, play):
    concept("skull", "pate")
    assert [each["count"] for each in evidence(client, "pate", "who", "WHO")] == [1, 1, 0]


def test_hidden_text_is_no_evidence(client, db, tmp_path):
    import_xml(tmp_path, PLAY, collection="secret", private=True)
    skull = concept("skull")
    assert evidence(client, "skull")[0]["count"] == 0
    assert "Yorick" not in client.get(f"{skull.get_absolute_url()}fragments/").text
    assert len(client.get(f"/api/v1/thesauri/{skull.thesaurus_id}/unused/").json()["results"]) == 1


def test_a_concept_finds_its_own_terms_and_no_other_sense(client, play):
    head = concept("noggin", "skull")
    concept("noggin", "tankard")
    answer = client.get(f"{head.get_absolute_url()}fragments/").context["answer"]
    assert answer["count"] == 2
    assert all("<mark>skull</mark>" in hit["snippet"] for hit in answer["results"])


@pytest.mark.parametrize("label", ['the "king" OR', "jester*", "-pate", "tag:word"])
def test_a_label_is_never_read_as_a_query(client, play, label):
    page = client.get(f"{concept(label).get_absolute_url()}fragments/")
    assert page.context["answer"]["count"] == (label in ("jester*", "-pate"))


def test_unused_terms_come_a_page_at_a_time(client, play):
    key = concept("skull", "cranium", "jester king", "pate", "WHO").thesaurus_id
    first = client.get(f"/api/v1/thesauri/{key}/unused/?limit=3").json()
    assert [term["text"] for term in first["results"]] == ["cranium", "jester king"]
    assert [term["text"] for term in client.get(first["next"]).json()["results"]] == ["WHO"]
    assert "cranium" in client.get(f"/thesauri/{key}/unused/").text
