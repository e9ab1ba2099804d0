"""`match=auto`: all words if that finds enough, else the best of any."""

import pytest

from documents.models import Collection
from tests.support import concept, find, found_in, grant, paragraphs, snippets, store, store_all

pytestmark = pytest.mark.django_db

QUESTION = "Does ginger tea ease the nausea?"


def matched(query, **parameters):
    answer = find(query, match="auto", **parameters)
    return answer["matched"], answer["count"]


def test_keywords_need_one_hit_with_all_words_and_the_routes_default_stays():
    paragraphs("Ginger tea eased nausea.", "Ginger cake.", "The tide.")
    assert matched("ginger nausea") == ("all", 1)
    assert matched("ginger tide") == ("any", 3)
    assert matched("walrus") == ("all", 0)
    assert (find("ginger tide")["matched"], find("ginger tide")["count"]) == ("all", 0)


def test_a_question_needs_a_page_of_hits():
    paragraphs(*["Ginger tea eased nausea."] * 9, "Ginger cake.")
    assert matched(QUESTION) == ("any", 10)
    store("<p>Ginger tea eased nausea.</p>")
    assert matched(QUESTION) == ("all", 10)


def test_words_that_only_share_a_long_file_are_no_answer():
    store(f"<r><p>ginger tea</p><p>{'tide ' * 1000}</p><p>eased nausea</p></r>")
    assert matched("ginger tea eased nausea") == ("any", 2)
    assert matched("ginger tea eased nausea", unit="document") == ("all", 1)


def test_small_words_are_neither_required_nor_marked_unless_quoted_or_alone():
    paragraphs("The tide of May", "A tide", "To be or not to be", "Vitamin A", "Vitamin C")
    assert sorted(found_in("the tide", match="auto")) == [0, 1]
    assert "The <mark>tide</mark> of May" in snippets("the tide", match="auto")
    assert found_in('"the" tide', match="auto") == found_in("the tide") == [0]
    assert found_in("to be", match="auto") == found_in("to be -tide", match="auto") == [2]
    assert found_in("vitamin A", match="auto") == [3]
    assert found_in("the NEAR/2 may", match="auto") == [0]


def test_operators_and_exclusions_hold():
    paragraphs("Ginger tea", "Ginger cake", "The tide")
    assert matched("ginger AND tide") == matched("p:ginger tide") == ("all", 0)
    assert matched("ginger tide -cake") == ("any", 2)


def test_a_term_with_a_small_word_still_brings_its_synonym():
    paragraphs("Her wellbeing", "Of life")
    concept("quality of life", "wellbeing")
    assert matched("quality of life") == ("all", 1)


def test_an_unspaced_question_is_cut_up():
    paragraphs("灯塔在海边", "花园")
    assert matched("灯塔在哪里") == ("any", 1)


def test_narrowing_keeps_what_was_matched():
    files = {str(at): "<r><p>Ginger tea eased nausea.</p></r>" for at in range(9)}
    store_all(files | {"last": "<r><q>Ginger tea eased nausea.</q><q>Tea</q></r>"})
    assert matched(QUESTION, tag="q") == ("all", 1)


def test_the_page_says_which_it_did_and_offers_a_spelling(client):
    paragraphs("Ginger tea eased nausea.")
    grant(Collection.objects.get())
    loosened = client.get("/search/", {"q": "ginger nausae?"}).text
    assert "best matches for any" in loosened
    assert "<strong>ginger nausea?</strong>" in loosened
    assert "all of your main words" in client.get("/search/", {"q": "the ginger nausea"}).text
    assert "Nothing found" in client.get("/search/", {"q": "ginger walrus", "match": "all"}).text
