"""Finds the hits of a plan across the corpus, and the best of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Mask, first_of_runs, joined, offsets
from search.index.corpus import Part
from search.keywords.path_sets import document_scores
from search.keywords.scores import Scorer, Searched, Statistics, gather_statistics
from search.keywords.units import Ranges, Unit
from search.matching.finder import Finder, Restrictions
from search.matching.occurrences import Occurrences, named
from search.matching.slca import satisfies
from search.query.plan import Group, Plan

DocumentRanker = Callable[[Searched, list[Group], Statistics], Floats]


@dataclass(frozen=True)
class Narrowing:
    """Keeps only some hits, as a click on a facet does."""

    tag: str | None = None
    level: int | None = None


class Ranked(NamedTuple):
    searched: Searched
    start: int
    stop: int
    level: int
    document: int
    score: float
    word_scores: list[float]


class Ranking:
    """All hits, in parallel arrays. Each has its words' score at once; closeness needs positions,
    so it is worked out only for hits whose safe bound can still reach the page."""

    def __init__(
        self,
        parts: Sequence[tuple[Part, Restrictions]],
        plan: Plan,
        unit: Unit,
        narrowing: Narrowing,
        budget: int | None = None,
        rank_documents: DocumentRanker = document_scores,
    ) -> None:
        self._plan, self._unit = plan, unit
        found = zip(parts, Finder(plan.groups).find(parts), strict=True)
        self.searched = [self._keyed(part, each) for (part, _restrictions), each in found]
        statistics = gather_statistics(self.searched, plan.wanted, unit)
        self._scorer = Scorer(plan.wanted, unit, statistics)
        self._candidates = [self._candidate_documents(searched) for searched in self.searched]
        self.candidate_count = sum(map(len, self._candidates))
        self.is_exact = budget is None or budget >= self.candidate_count
        if budget is not None and not self.is_exact:
            self._spend(budget, rank_documents)

        self.hits: list[tuple[Searched, Ranges]] = []
        for searched, documents, (_part, restrictions) in zip(
            self.searched, self._candidates, parts, strict=True
        ):
            if len(documents):
                hits = self._find(searched, restrictions, narrowing)
                self.hits += [(searched, hits)] if len(hits.starts) else []
        self._bounds = offsets([len(hits.starts) for _searched, hits in self.hits])
        self.count = int(self._bounds[-1])
        self.documents = joined([_documents_of(*entry) for entry in self.hits])
        self.evaluated_count = 0 if self.is_exact else budget

    def _keyed(self, part: Part, found: dict[Group, Occurrences]) -> Searched:
        for group, occurrences in found.items():
            if len(occurrences.keys):
                found[group] = self._unit.keyed(part.view.skeleton, occurrences)
        return Searched(part, found)

    def _candidate_documents(self, searched: Searched) -> Ints:
        """The formula on the words' document bitmaps, which rules most documents out."""
        skeleton = searched.part.view.skeleton
        if not any(len(searched.found[group].keys) for group in self._plan.wanted):
            return skeleton.roots[:0]
        extents = skeleton.roots, skeleton.end[skeleton.roots]
        return np.flatnonzero(satisfies(self._plan.without_exclusions, searched.found, *extents))

    def _spend(self, budget: int, rank_documents: DocumentRanker) -> None:
        """Leaves only the occurrences in the best-ranked documents."""
        pairs = list(zip(self.searched, self._candidates, strict=True))
        arguments = self._plan.wanted, self._scorer.statistics
        scores = [rank_documents(one, *arguments)[some] for one, some in pairs if len(some)]
        keys = joined([one.part.view.documents[some] for one, some in pairs])
        best = keys[np.lexsort((keys, -joined(scores)))[:budget]]
        for at, (searched, _some) in enumerate(pairs):
            view = searched.part.view
            is_chosen = np.isin(view.documents, best)
            found = {
                group: occurrences.take(is_chosen[view.skeleton.document_of(occurrences.elements)])
                for group, occurrences in searched.found.items()
            }
            self.searched[at] = Searched(searched.part, found)

    def _find(self, searched: Searched, restrictions: Restrictions, narrowing: Narrowing) -> Ranges:
        skeleton = searched.part.view.skeleton
        hits = self._unit.hits(skeleton, self._plan, searched.found, restrictions.inside)
        if narrowing.tag is not None:
            hits = _some(hits, named(skeleton, narrowing.tag)[skeleton.name[hits.starts]])
        if narrowing.level is not None:
            hits = _some(hits, self._unit.levels(skeleton, hits.starts) == narrowing.level)
        return hits

    def best(self, count: int, one_per_document: bool = False) -> list[Ranked]:
        """The best hits in order; equal scores are in document order, so paging is stable."""
        if not (count and self.count):
            return []
        by_word = [self._scorer.word_scores(*entry) for entry in self.hits]
        score = joined([sum(scores[1:], scores[0]) for scores in by_word])
        bound = score + joined([self._scorer.closeness_bound(scores) for scores in by_word])
        contenders = np.arange(self.count)
        if count < self.count and not one_per_document:
            contenders = np.flatnonzero(bound >= np.partition(score, -count)[-count])
        for (searched, hits), some, first in self._split(contenders):
            score[some] += self._scorer.closeness(searched, _some(hits, some - first))
        documents = self.documents[contenders]
        if self.is_exact:
            self.evaluated_count = int(np.count_nonzero(first_of_runs(documents)))

        order = contenders[np.lexsort((documents, -score[contenders].round(9)))]
        if one_per_document:
            order = order[np.sort(np.unique(self.documents[order], return_index=True)[1])]
        order = order[:count]
        places = self._bounds.searchsorted(order, "right") - 1
        return [
            self._ranked(at, index, score.item(index), by_word[at])
            for at, index in zip(places.tolist(), order.tolist(), strict=True)
        ]

    def _split(self, indexes: Ints) -> list[tuple[tuple[Searched, Ranges], Ints, int]]:
        cuts = indexes.searchsorted(self._bounds).tolist()
        return [
            (entry, indexes[cuts[at] : cuts[at + 1]], self._bounds.item(at))
            for at, entry in enumerate(self.hits)
            if cuts[at] < cuts[at + 1]
        ]

    def _ranked(self, at: int, index: int, score: float, by_word: list[Floats]) -> Ranked:
        searched, hits = self.hits[at]
        local = index - self._bounds.item(at)
        level = self._unit.levels(searched.part.view.skeleton, hits.starts[local : local + 1])
        return Ranked(
            searched,
            hits.starts.item(local),
            hits.stops.item(local),
            level.item(0),
            self.documents.item(index),
            score,
            [scores.item(local) for scores in by_word],
        )


def _some(hits: Ranges, chosen: Ints | Mask) -> Ranges:
    return Ranges(hits.starts[chosen], hits.stops[chosen])


def _documents_of(searched: Searched, hits: Ranges) -> Ints:
    view = searched.part.view
    return view.documents[view.skeleton.document_of(hits.starts)]
