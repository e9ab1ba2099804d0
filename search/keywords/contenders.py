"""The hits that may reach the page. The count needs every hit, but few need a score."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, Ints, first_of_runs, offsets
from search.keywords.scores import Entry, Scorer

# With fewer hits, to score them all is quicker than to bound them first.
FEWEST_BOUNDED = 1500
# For each place on the page, so many of the highest bounds are scored to learn what it takes.
PROBES = 8
# Scores that agree to nine places are equal.
_TIE = 1e-8


class HitList:
    """The hits of several parts, numbered through."""

    def __init__(self, entries: list[Entry], documents: Ints) -> None:
        self.entries, self.documents = entries, documents
        self.bounds = offsets([len(hits.starts) for _searched, hits in entries])

    def __len__(self) -> int:
        return len(self.documents)

    def take(self, indexes: Ints) -> "HitList":
        """The indexes are sorted."""
        return HitList(list(self._split(indexes)), self.documents[indexes])

    def _split(self, indexes: Ints) -> Iterator[Entry]:
        cuts = indexes.searchsorted(self.bounds).tolist()
        for at, (searched, hits) in enumerate(self.entries):
            if cuts[at] < cuts[at + 1]:
                some = indexes[cuts[at] : cuts[at + 1]] - self.bounds.item(at)
                yield searched, hits.take(some)

    def floor(self, scores: Floats, count: int, one_per_document: bool) -> float:
        """What the last hit of the page scores at least, if these hits score at least so much."""
        if one_per_document:
            scores = np.maximum.reduceat(scores, first_of_runs(self.documents).nonzero()[0])
        return np.partition(scores, -count).item(-count) if count <= len(scores) else 0.0


def within_reach(hits: HitList, scorer: Scorer, count: int, one_per_document: bool) -> HitList:
    """Leaves out hits by how often they have each word, without looking at any occurrence."""
    probes = PROBES * count
    if len(hits) <= max(FEWEST_BOUNDED, 2 * probes) or not scorer.has_ceilings:
        return hits
    ceilings = scorer.ceilings(hits.entries)
    probed = hits.take(np.sort(np.argpartition(ceilings, -probes)[-probes:]))
    scores = np.add.reduce(scorer.word_scores(probed.entries))
    return hits.take(reaching(ceilings, probed.floor(scores, count, one_per_document)))


def reaching(bounds: Floats, floor: float) -> Ints:
    return (bounds >= floor - _TIE).nonzero()[0]
