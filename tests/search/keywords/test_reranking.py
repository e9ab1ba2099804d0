"""What the best hits of a question gain from one another and from their surroundings."""

import random

import pytest

from tests.support import find, found_in, paragraphs, store_all

pytestmark = pytest.mark.django_db

WORDS = [
    "oak",
    "elm",
    "ash",
    "fir",
    "yew",
    "box",
    "lime",
    "pine",
    "larch",
    "beech",
    "holly",
    "hazel",
]
QUESTION = "Is there oak, elm or ash?"


def test_a_hit_that_reads_like_the_best_rises():
    paragraphs("storm petrels burrow", "storm tariffs ledger", "storm burrow islet")
    assert found_in("storm petrels", match="any") == [0, 1, 2]
    assert found_in("Where are storm petrels?", match="any") == [0, 2, 1]


def test_a_sentence_rises_by_the_text_around_it():
    files = ["<r><p>Storm one</p><p>Ledger</p></r>", "<r><p>Storm two</p><p>Petrels</p></r>"]
    store_all({str(at): xml for at, xml in enumerate(files)})
    assert found_in("storm petrels", match="any") == [1, 0, 1]
    assert found_in("Where are storm petrels?", match="any") == [1, 1, 0]


@pytest.fixture
def woods():
    chance = random.Random(0)

    def lines():
        return "".join(f"<p>{' '.join(chance.choices(WORDS, k=6))}</p>" for _ in range(5))

    store_all({str(at): f"<r>{lines()}</r>" for at in range(40)})


def places(**parameters):
    hits = find(QUESTION, match="any", **parameters)["results"]
    return [(-hit["score"], hit["document"]["id"], hit["element"]) for hit in hits]


def test_pages_groups_and_other_orders_agree_with_the_whole_list(woods):
    whole = places()
    assert len(whole) > 150
    assert whole == sorted(whole) == sorted(places(sort="title"))
    assert [one for at in range(0, 200, 25) for one in places(offset=at, limit=25)] == whole
    firsts = sorted({one[1]: one for one in reversed(whole)}.values())
    assert places(group="document") == firsts
    assert places(group="document", limit=5) == firsts[:5]


def test_explain_accounts_for_each_part_and_keywords_have_no_more(woods):
    hit = find(QUESTION, match="any", explain=True)["results"][0]
    parts = hit["explain"]
    words = sum(word["score"] for word in parts.pop("words"))
    assert set(parts) == {"closeness", "surroundings", "feedback"}
    assert hit["score"] == pytest.approx(words + sum(parts.values()), abs=1e-4)
    keywords = find("oak elm ash", match="any", explain=True)["results"][0]
    assert set(keywords["explain"]) == {"words", "closeness"}
