"""The hits that may reach the page. Of all the others, no position is read."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from core.arrays import Floats, Ints, first_of_runs
from search.keywords.scores import Entry

# Scores that agree to nine places are equal.
_TIE = 1e-8


class HitList:
    """The hits of several parts, numbered through."""

    def __init__(self, entries: list[Entry], documents: Ints) -> None:
        self.entries, self.documents = entries, documents
        self.bounds = [0, *accumulate(len(hits.starts) for _searched, hits in entries)]

    def __len__(self) -> int:
        return len(self.documents)

    def take(self, indexes: Ints) -> "HitList":
        """The indexes are sorted."""
        return HitList(list(self._split(indexes)), self.documents[indexes])

    def _split(self, indexes: Ints) -> Iterator[Entry]:
        cuts = indexes.searchsorted(self.bounds).tolist()
        for at, (searched, hits) in enumerate(self.entries):
            if cuts[at] < cuts[at + 1]:
                some = indexes[cuts[at] : cuts[at + 1]] - self.bounds[at]
                yield searched, hits.take(some)

    def floor(self, scores: Floats, count: int, one_per_document: bool) -> float:
        """What the last hit of the page scores at least, if these hits score at least so much."""
        if one_per_document:
            scores = np.maximum.reduceat(scores, first_of_runs(self.documents).nonzero()[0])
        return np.partition(scores, -count).item(-count) if count <= len(scores) else 0.0


def reaching(bounds: Floats, floor: float) -> Ints:
    return (bounds >= floor - _TIE).nonzero()[0]
