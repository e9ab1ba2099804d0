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
from search.index.impacts import find_impacts
from search.keywords.path_sets import document_scores
from search.keywords.scores import Searched, Statistics
from search.matching.slca import evaluate
from search.query.plan import Group, Plan

DocumentRanker = Callable[[Searched, list[Group], Statistics], Floats]

# Path node sets choose among this many times the budget, and at least among so many documents.
SHORTLIST, SHORTEST_LIST = 2, 20
# The gain of a document whose words are strong in the same block, as far as signatures tell.
TOGETHER = 1.2


class Candidates:
    """The documents that have the words, numbered through all parts, with their words' impacts."""

    def __init__(self, searched: list[Searched], plan: Plan, statistics: Statistics) -> None:
        self._searched, self._groups, self._statistics = searched, plan.wanted, statistics
        self._bounds = [0, *accumulate(len(part.view.documents) for part, _found in searched)]
        scores, shared = np.zeros(self._bounds[-1]), np.full(self._bounds[-1], -1, dtype=np.int64)
        held = {group: np.zeros(len(scores), dtype=np.uint8) for group in plan.wanted}
        for (part, found), first in zip(searched, self._bounds, strict=False):
            for group, has_word in held.items():
                if not len((one := found[group]).keys):
                    continue
                impacts, word = one.stem or (
                    find_impacts(part.view.assembly, _whole(one.keys), one.elements, one.weights),
                    0,
                )
                _add_word(
                    scores, shared, has_word, first, statistics.idf[group], word, *impacts[1:]
                )
        self._places = evaluate(plan.without_exclusions, lambda one: held[one] > 0).nonzero()[0]
        self._scores = scores.take(self._places) * np.where(shared.take(self._places), TOGETHER, 1)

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


def _whole(keys: Ints) -> Ints:
    return np.array([0, len(keys)], dtype=np.int32)


@kernel
def _add_word(
    scores: WrittenFloat64s,
    shared: WrittenInt64s,
    has_word: WrittenBytes,
    first: int,
    idf: float,
    word: int,
    starts: Int32s,
    documents: Int32s,
    best: Float32s,
    signatures: Int64s,
) -> None:
    for at in range(starts[word], starts[word + 1]):
        document = first + documents[at]
        scores[document] += idf * best[at]
        shared[document] &= signatures[at]
        has_word[document] = 1


def _within(searched: Searched, documents: Ints) -> Searched:
    """Only the occurrences in these of the view's documents."""
    part, found = searched
    edges = part.view.skeleton.document_edges
    places = {group: places_between(one.keys, edges, documents) for group, one in found.items()}
    return Searched(part, {group: found[group].take(some) for group, some in places.items()})
