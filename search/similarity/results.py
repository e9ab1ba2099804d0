"""Ranked documents as hits, with the parts of their scores and the nodes that were matched."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.arrays import Ints
from documents.access.rules import Access
from search.results.hits import Found, describe_hits
from search.results.marks import NO_MARKS, marks_of, packed
from search.similarity.comparison import Comparison
from search.similarity.example import Example
from search.similarity.measures import ONE
from search.similarity.ranking import Ranked
from search.similarity.structure import Matching

SHOWN_PAIRS = 10
SHOWN_WORDS = 8
# With a longer text for an example, most of a snippet would be marked.
MOST_WORDS_TO_MARK = 12


def describe_results(
    page: Sequence[Ranked], example: Example, access: Access
) -> list[dict[str, Any]]:
    marks = _marks(page) if 0 < len(example.words[0]) <= MOST_WORDS_TO_MARK else {}
    found = [
        Found(ranked.comparison.part.view, ranked.ordinal, ranked.score, marks.get(place, NO_MARKS))
        for place, ranked in enumerate(page)
    ]
    return [
        hit
        | {
            "ss": ranked.ss,
            "ids": round(ranked.children.score / ONE, 6) if ranked.children else 0.0,
            "lcs": round(ranked.leaves.score / ONE, 6) if ranked.leaves else 0.0,
            "children": _describe(ranked.children, ranked, example, hit["path"]),
            "leaves": _describe(ranked.leaves, ranked, example, hit["path"]),
        }
        for hit, ranked in zip(describe_hits(found, access), page, strict=True)
    ]


def _marks(page: Sequence[Ranked]) -> dict[int, Ints]:
    places: dict[Comparison, list[int]] = defaultdict(list)
    for place, ranked in enumerate(page):
        places[ranked.comparison].append(place)
    marks = {}
    for comparison, some in places.items():
        texts = {place: comparison.texts_like_root(page[place].ordinal) for place in some}
        occurrences = comparison.find_texts(set().union(*texts.values()))
        for place in some:
            bounds = page[place].ordinal + np.arange(2, dtype=np.int32)
            marks[place] = packed(
                mark
                for group, found in enumerate(map(occurrences.__getitem__, texts[place]))
                for mark in marks_of(found, slice(*found.elements.searchsorted(bounds)), group)
            )
    return marks


def _describe(
    matching: Matching | None, ranked: Ranked, example: Example, hit_path: str
) -> dict[str, Any] | None:
    if matching is None:
        return None
    skeleton = ranked.comparison.skeleton
    pairs = [
        {
            "example": example.skeleton.path(ours),
            "words": " ".join(example.words[ours][:SHOWN_WORDS]),
            "element": skeleton.ids.item(theirs),
            "path": skeleton.path(theirs).removeprefix(f"{hit_path}/"),
            "score": score / ONE,
        }
        for ours, theirs, score in matching.pairs[:SHOWN_PAIRS]
    ]
    return {"matched": len(matching.pairs), "of": matching.larger_count, "pairs": pairs}
