import pytest

from core.processes.extras import has_extra
from tests.documents.access.aids import aid, part
from tests.documents.views.test_reader import opened, texts
from tests.support import concept, paragraphs, store

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    "query, is_offered",
    [("cold night", True), ("cold OR night", False), ('"cold night"', False), ("cold", False)],
)
def test_any_of_the_words_is_offered_only_where_all_were_needed(client, query, is_offered):
    paragraphs(*["A cold night"] * 12)
    assert ("all of your main words" in client.get("/search/", {"q": query}).text) == is_offered


def test_the_concordance_names_a_folders_finding_aid(client):
    store(aid(part("file", "Deeds")))
    page = opened(client, "/concordance/", q="deeds")
    assert texts(page, "source") == ["Harbour Board › Deeds"]


@pytest.mark.skipif(not has_extra("saxon"), reason="Saxon is not installed.")
def test_a_refused_xpath_can_be_tried_as_the_newer_version(client):
    assert "version=3.1" in client.get("/structure/", {"q": "//p ! 1"}).context["newer_url"]


def test_the_subjects_review_names_the_synonym_that_was_found(admin_client):
    paragraphs("Old banknotes and a ferry")
    concept("Ferry")
    address = (
        f"/admin/documents/subjectdecision/thesauri/{concept('Money', 'Banknotes').thesaurus_id}/"
    )
    page = admin_client.get(address, follow=True).text
    assert page.count("Found by its term") == 1 and "its term “Banknotes”" in page
