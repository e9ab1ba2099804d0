"""Feedback: the best hits are mostly right, so a hit that reads like them is likelier to be."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from core.analysis.registry import analyser_for
from core.analysis.words import ASCII_WORD
from core.arrays import Floats
from documents.storage.languages import language_of
from search.index.keys import TOKEN
from search.index.openings import opening_passages
from search.keywords.ranking import Ranked
from search.results.passages import plain_passages

# A hit whose score is lower than the best by this share has 1/e of its say.
SAY = 0.15
# What is read of a long hit.
MOST_PASSAGES, MOST_TOKENS = 60, 600


def say_of(scores: Floats) -> Floats:
    """Takes shares of a usual best score. The result adds up to 1."""
    say = np.exp((scores - scores.max()) / SAY)
    return say / say.sum()


def likeness_to_best(hits: Sequence[Ranked]) -> Floats:
    """From 0 to 1. A word weighs by how few of these hits have it, so no other text counts."""
    wanted = [(hit.searched.part.view, _opening(hit)) for hit in hits]
    counts = list(map(_stems, hits, plain_passages(wanted)))
    numbers: dict[str, int] = {}
    columns = [numbers.setdefault(stem, len(numbers)) for some in counts for stem in some]
    rows = np.arange(len(hits)).repeat(list(map(len, counts)))
    weights = np.zeros((len(hits), len(numbers)))
    weights[rows, columns] = 1 + np.log([count for some in counts for count in some.values()])
    weights *= np.log((len(hits) + 1) / (np.count_nonzero(weights, axis=0) + 0.5))
    weights /= np.maximum(np.linalg.norm(weights, axis=1), 1e-9)[:, None]
    likeness = np.einsum("ik,jk", weights, weights)
    # A hit is no witness for itself: its nearest neighbour stands in.
    np.fill_diagonal(likeness, 0)
    np.fill_diagonal(likeness, likeness.max(axis=1))
    scores = np.array([hit.score for hit in hits])
    return likeness @ say_of(scores / scores.max())


def _opening(hit: Ranked) -> list[int]:
    indexes, room = [], MOST_TOKENS
    for index, _first, count in opening_passages(hit.searched.part.view, hit.start, MOST_PASSAGES):
        indexes += [index] if room > 0 else []
        room -= count
    return indexes


def _stems(hit: Ranked, passages: list[str]) -> Counter[str]:
    language = language_of(hit.searched.part.view.skeleton.flags.item(hit.start))
    text = " ".join(passages)[: 10 * MOST_TOKENS]
    words = ASCII_WORD.findall(text) if text.isascii() else [one[0] for one in TOKEN.finditer(text)]
    return Counter(filter(None, [_stem(word, language) for word in words]))


@lru_cache(maxsize=50_000)
def _stem(word: str, language: str) -> str:
    analyser = analyser_for(word, language)
    return "" if analyser.is_stop_word(word) else analyser.stems(word)[0]
