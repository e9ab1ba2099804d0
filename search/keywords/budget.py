"""Chooses the documents on which a budget is spent, before any hit is looked for."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, pairwise

import numpy as np

from core.arrays import EMPTY, Floats, Ints, joined
from core.compiled.kernel import (
    Float32s,
    Int32s,
    Int64s,
    WrittenBytes,
    WrittenFloat64s,
    WrittenInt64s,
    kernel,
)
from core.compiled.ordered import places_between
from search.index.corpus import Part
from search.index.impacts import find_impacts
from search.index.postings import Impacts
from search.keywords.path_sets import document_scores
from search.keywords.scores import Searched, Statistics
from search.matching.occurrences import Occurrences
from search.matching.slca import evaluate
from search.query.plan import Group, Plan

DocumentRanker = Callable[[Searched, list[Group], Statistics], Floats]

# Path node sets choose among this many times the budget, and at least among so many documents.
SHORTLIST, SHORTEST_LIST = 2, 20
# For closeness, where the words are strong in the same block as far as signatures tell.
TOGETHER = 1.2


class Candidates:
    """The documents that have the words, numbered through all parts, with their words' impacts."""

    def __init__(self, searched: list[Searched], plan: Plan, statistics: Statistics) -> None:
        self._searched, self._groups, self._statistics = searched, plan.wanted, statistics
        self._bounds = [0, *accumulate(len(part.view.documents) for part, _found in searched)]
        count = self._bounds[-1]
        bests, spreads, shared = np.zeros(count), np.zeros(count), np.full(count, -1, np.int64)
        held = {group: np.zeros(count, dtype=np.uint8) for group in plan.wanted}
        for (part, found), first in zip(searched, self._bounds, strict=False):
            for group, has_word in held.items():
                if len(found[group].keys):
                    impacts, word = found[group].stem or (_impacts(part, found[group]), 0)
                    idf = statistics.idf[group]
                    _add_word(bests, spreads, shared, has_word, first, idf, word, *impacts[1:])
        has_words = evaluate(plan.without_exclusions, lambda group: held[group] > 0)
        self._places = at = has_words.nonzero()[0]
        # The best hit is a block that has all the words, or else a larger part.
        self._scores = np.maximum(TOGETHER * bests[at] * (shared[at] != 0), spreads[at])

    def __len__(self) -> int:
        return len(self._places)

    def choose(self, budget: int, ranker: DocumentRanker | None = None) -> list[Ints]:
        """The best, as indexes among each part's documents. `ranker` replaces the usual ranking."""
        places, scores, searched = self._places, self._scores, self._searched
        # In each shard, path node sets cost more than finding all of its hits.
        first, last = (bisect_right(self._bounds, place) for place in places[[0, -1]].tolist())
        if not ranker and first == last:
            places = self._best(places, scores, max(SHORTLIST * budget, SHORTEST_LIST))
            ranker, searched = document_scores, list(map(_within, searched, self._by_part(places)))
        if ranker:
            parts = zip(searched, self._by_part(places), strict=True)
            asked = self._groups, self._statistics
            scores = joined([ranker(one, *asked)[some] for one, some in parts if len(some)])
        return self._by_part(self._best(places, scores, budget))

    def _best(self, places: Ints, scores: Floats, most: int) -> Ints:
        """Sorted. Of equal ones the earlier document wins, as its hit would."""
        if most < len(places):
            near = (scores >= np.partition(scores, -most)[-most]).nonzero()[0]
            places, scores = places.take(near), scores.take(near)
        keys = joined([part.view.documents for part, _found in self._searched]).take(places)
        return np.sort(places.take(np.lexsort((keys, -scores))[:most]))

    def _by_part(self, places: Ints) -> list[Ints]:
        found = [EMPTY] * len(self._searched)
        for at, (low, high) in enumerate(pairwise(places.searchsorted(self._bounds).tolist())):
            if low < high:
                found[at] = places[low:high] - self._bounds[at]
        return found


def _impacts(part: Part, found: Occurrences) -> Impacts:
    """Of what no stem table has, such as a phrase or a word with its synonyms."""
    whole = np.array([0, len(found.keys)], dtype=np.int32)
    return find_impacts(part.view.assembly, whole, found.elements, found.weights)


@kernel
def _add_word(
    bests: WrittenFloat64s,
    spreads: WrittenFloat64s,
    shared: WrittenInt64s,
    has_word: WrittenBytes,
    first: int,
    idf: float,
    word: int,
    starts: Int32s,
    documents: Int32s,
    best: Float32s,
    spread: Float32s,
    signatures: Int64s,
) -> None:
    for at in range(starts[word], starts[word + 1]):
        document = first + documents[at]
        bests[document] += idf * best[at]
        spreads[document] += idf * spread[at]
        shared[document] &= signatures[at]
        has_word[document] = 1


def _within(searched: Searched, documents: Ints) -> Searched:
    """Only the occurrences in these of the view's documents."""
    part, found = searched
    edges = part.view.skeleton.document_edges
    places = {group: places_between(one.keys, edges, documents) for group, one in found.items()}
    return Searched(part, {group: found[group].take(some) for group, some in places.items()})
