"""Finds the hits of a plan across the corpus, and the best of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from core.arrays import EMPTY, Ints, Mask, first_of_runs, joined
from documents.access.levels import Level
from search.index.corpus import Part
from search.index.fields.filters import Filters
from search.index.kinds import at_levels
from search.index.view import View
from search.keywords.budget import DocumentRanker, choose_documents, within
from search.keywords.contenders import HitList, reaching, within_reach
from search.keywords.inheritance import with_inherited_words, with_lead_ins_lifted
from search.keywords.scores import (
    KEYWORDS,
    Scorer,
    Searched,
    Weighting,
    gather_statistics,
)
from search.keywords.units import Fragment, Ranges, Unit, WholeDocument
from search.matching.finder import Finder, Restrictions
from search.matching.occurrences import named
from search.matching.slca import Found, satisfies_between
from search.query.plan import Plan


@dataclass(frozen=True)
class Narrowing:
    """Keeps only some hits, as a click on a facet does."""

    tag: str | None = None
    level: Level | None = None
    filters: Filters = field(default_factory=Filters)

    @property
    def is_structural(self) -> bool:
        return self.tag is not None or self.level is not None

    def passed_by(self, view: View, unit: Unit, hits: Ints) -> Mask | slice:
        if not (self.filters or self.is_structural):
            return slice(None)
        skeleton, passes = view.skeleton, self.filters.passed_by(view, hits)
        if self.tag is not None:
            passes &= named(skeleton, self.tag)[skeleton.name[hits]]
        if isinstance(self.level, str):
            passes &= at_levels(view, hits, [self.level])
        elif self.level is not None:
            passes &= unit.levels(skeleton, hits) == self.level
        return passes


class Ranked(NamedTuple):
    searched: Searched
    start: int
    stop: int
    level: int
    document: int
    score: float
    word_scores: list[float]
    lifts: tuple[tuple[str, float], ...] = ()  # The parts of its score that reranking added.


class Ranking:
    """All hits, in parallel arrays. Only those whose safe bound reaches the page are scored."""

    def __init__(
        self,
        parts: Sequence[tuple[Part, Restrictions]],
        plan: Plan,
        unit: Unit,
        narrowing: Narrowing,
        budget: int | None = None,
        rank_documents: DocumentRanker | None = None,
        inherit: bool = False,
        weighting: Weighting = KEYWORDS,
    ) -> None:
        self._plan, self._unit = plan, unit
        found = zip(parts, Finder(plan.groups).find(parts), strict=True)
        plain = [Searched(part, each) for (part, _restrictions), each in found]
        self.searched = own = [self._keyed(*searched) for searched in plain]
        statistics = gather_statistics(own, plan.wanted, unit, weighting)
        inherit = inherit and len(plan.groups) > 1 and not isinstance(unit, WholeDocument)
        if inherit:
            self.searched = [
                self._keyed(one.part, with_inherited_words(one, plan)) for one in plain
            ]
        self.scorer = Scorer(plan.wanted, unit, statistics)
        self._candidates = [self._candidate_documents(searched) for searched in self.searched]
        self.candidate_count = sum(map(len, self._candidates))
        self.is_exact = budget is None or budget >= self.candidate_count
        if budget is not None and not self.is_exact:
            self._candidates = choose_documents(
                self.searched, self._candidates, plan.wanted, statistics, budget, rank_documents
            )
            self.searched = list(map(within, self.searched, self._candidates))

        self.hits: list[tuple[Searched, Ranges]] = []
        for searched, documents, (part, restrictions), (_part, own_words) in zip(
            self.searched, self._candidates, parts, own, strict=True
        ):
            if len(documents):
                hits = unit.hits(part.view.skeleton, plan, searched.found, restrictions.inside)
                if inherit and isinstance(unit, Fragment) and restrictions.inside is None:
                    hits = with_lead_ins_lifted(part.view, plan, own_words, searched.found, hits)
                hits = hits.take(narrowing.passed_by(part.view, unit, hits.starts))
                self.hits += [(searched, hits)] if len(hits.starts) else []
        self.documents = joined([_documents_of(*entry) for entry in self.hits])
        self.count, self._all = len(self.documents), HitList(self.hits, self.documents)
        self.evaluated_count = 0 if self.is_exact else budget

    def _keyed(self, part: Part, found: Found) -> Searched:
        skeleton, keyed = part.view.skeleton, self._unit.keyed
        return Searched(
            part,
            {group: keyed(skeleton, one) if len(one.keys) else one for group, one in found.items()},
        )

    def _candidate_documents(self, searched: Searched) -> Ints:
        """The formula on the words' document bitmaps, which rules most documents out."""
        skeleton = searched.part.view.skeleton
        if not any(len(searched.found[group].keys) for group in self._plan.wanted):
            return EMPTY
        edges = skeleton.document_edges
        return satisfies_between(self._plan.without_exclusions, searched.found, edges).nonzero()[0]

    def best(self, count: int, one_per_document: bool = False) -> list[Ranked]:
        """The best hits in order; equal scores are in document order, so paging is stable."""
        if not (count and self.count):
            return []
        scorer = self.scorer
        hits = within_reach(self._all, scorer, count, one_per_document)
        words = scorer.word_scores(hits.entries)
        score = np.add.reduce(words)
        floor = hits.floor(score, count, one_per_document)
        near = reaching(score + scorer.closeness_bound(words), floor)
        hits = hits.take(near)
        score = score[near] + scorer.closeness(hits.entries)
        if self.is_exact:
            self.evaluated_count = int(np.count_nonzero(first_of_runs(hits.documents)))

        order = np.lexsort((hits.documents, -score.round(9)))
        if one_per_document:
            order = order[np.sort(np.unique(hits.documents[order], return_index=True)[1])]
        order = order[:count]
        places = (hits.bounds.searchsorted(order, "right") - 1).tolist()
        parts = words.take(near.take(order), axis=1).T.tolist()
        return [
            self._ranked(hits, at, index, score.item(index), word_scores)
            for at, index, word_scores in zip(places, order.tolist(), parts, strict=True)
        ]

    def scored(self, at: int, place: int) -> Ranked:
        """One hit of an entry of `hits`, for a page that is not in the order of scores."""
        searched, hits = self.hits[at]
        one = [(searched, hits.take(slice(place, place + 1)))]
        words = self.scorer.word_scores(one)[:, 0].tolist()
        score = sum(words) + self.scorer.closeness(one).item(0)
        return self._ranked(self._all, at, self._all.bounds.item(at) + place, score, words)

    def _ranked(
        self, hits: HitList, at: int, index: int, score: float, words: list[float]
    ) -> Ranked:
        searched, (starts, stops) = hits.entries[at]
        local = index - hits.bounds.item(at)
        level = self._unit.levels(searched.part.view.skeleton, starts[local : local + 1]).item(0)
        document = hits.documents.item(index)
        return Ranked(
            searched, starts.item(local), stops.item(local), level, document, score, words
        )


def _documents_of(searched: Searched, hits: Ranges) -> Ints:
    view = searched.part.view
    firsts = hits.starts.searchsorted(view.skeleton.document_edges)
    return view.documents.repeat(firsts[1:] - firsts[:-1])
