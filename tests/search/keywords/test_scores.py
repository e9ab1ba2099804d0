"""Scores and phrases against a plain count over the made-up text."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from search.matching.phrases import places_in
from tests.support import find, paragraphs

WORDS = ["oak", "elm", "fir"]


def nearness(one, other):
    gaps = [b - a - 1 if b > a else a - b for a in one for b in other]
    return max((1 / (gap + 1) for gap in gaps if gap < 12), default=0)


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(3))
def test_a_paragraph_scores_bm25_and_closeness(seed):
    chance = random.Random(seed)
    texts = [chance.choices(WORDS + ["ash"] * 9, k=chance.randint(1, 40)) for _ in range(25)]
    # Inline markup puts a paragraph's occurrences out of the order of its text.
    marked = [[f"<i>{w}</i>" if chance.random() < 0.3 else w for w in text] for text in texts]
    paragraphs(*map(" ".join, marked))
    inline = [word for text in marked for word in text if word[0] == "<"]
    owners = len(inline) + sum(any(word[0] != "<" for word in text) for text in marked)
    idf = {}
    for word in WORDS:
        held = inline.count(f"<i>{word}</i>") + sum(word in text for text in marked)
        idf[word] = math.log(1 + (owners - held + 0.5) / (held + 0.5))
    wanted = {}
    for number, text in enumerate(texts):
        at = {word: [n for n, one in enumerate(text) if one == word] for word in WORDS}
        norm = 2 * (0.25 + 0.75 * len(text) / 60)
        score = sum(idf[word] * 3 * len(at[word]) / (len(at[word]) + norm) for word in WORDS)
        for one, other in pairwise(WORDS):
            score += 0.5 * min(idf[one], idf[other]) * nearness(at[one], at[other])
        wanted |= {number: score} if score else {}
    hits = find("oak OR elm OR fir", limit=100)["results"]
    assert {int(hit["document"]["name"]): hit["score"] for hit in hits} == pytest.approx(
        wanted, abs=1e-5
    )


@pytest.mark.parametrize("seed", range(3))
def test_positions_are_found_as_in_a_dictionary(seed):
    chance = np.random.default_rng(seed)
    for size in (0, 1, 5, 300, 40_000):
        positions = chance.permutation(3 * size + 9)[: size + 2].astype(np.int32)
        starts = chance.integers(-2, 3 * size + 9, size, dtype=np.int32)
        known = {position: place for place, position in enumerate(positions.tolist())}
        wanted = [known.get(start + 2, -1) for start in starts.tolist()]
        assert places_in(positions, starts, 2).tolist() == wanted
