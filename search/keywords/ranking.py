"""Finds the hits of a plan across the corpus, and the best of them."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, count_runs, joined
from core.compiled.ordered import counts_between
from documents.access.levels import Level
from search.index.corpus import Part
from search.index.fields.filters import Filters
from search.index.kinds import at_levels
from search.index.view import View
from search.keywords.budget import Candidates, DocumentRanker
from search.keywords.contenders import HitList, reaching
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

    def __bool__(self) -> bool:
        return bool(self.filters or self.is_structural)

    def passed_by(self, view: View, unit: Unit, hits: Ints) -> Mask | slice:
        if not self:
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
    lifts: tuple[tuple[str, float], ...] = ()  # The parts of its score that reranking added.


class Ranking:
    """All hits, in parallel arrays. Only those whose bound reaches the page are fully scored."""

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
        chosen: Sequence[Ints | None] = [None] * len(parts)
        self.is_exact = True
        if budget is not None:
            candidates = Candidates(self.searched, plan, statistics)
            self.candidate_count, self.is_exact = len(candidates), budget >= len(candidates)
            chosen = chosen if self.is_exact else candidates.choose(budget, rank_documents)
        self.hits: list[tuple[Searched, Ranges]] = []
        for searched, documents, (part, restrictions), (_part, own_words) in zip(
            self.searched, chosen, parts, own, strict=True
        ):
            if self._has_words(searched) if documents is None else len(documents):
                skeleton, inside = part.view.skeleton, restrictions.inside
                hits = unit.hits(skeleton, plan, searched.found, inside, documents)
                if inherit and isinstance(unit, Fragment) and inside is None:
                    hits = with_lead_ins_lifted(part.view, plan, own_words, searched.found, hits)
                if narrowing:
                    hits = hits.take(narrowing.passed_by(part.view, unit, hits.starts))
                self.hits += [(searched, hits)] if len(hits.starts) else []
        self.documents = joined([_documents_of(*entry) for entry in self.hits])
        self.count, self._all = len(self.documents), HitList(self.hits, self.documents)
        self.evaluated_count = 0 if self.is_exact else budget
        # Then a document that has the words has a hit, if only its root.
        is_plain = type(unit) in (Unit, Fragment) and plan.clauses and not narrowing
        if budget is None and is_plain and all(one.inside is None for _part, one in parts):
            self.candidate_count = count_runs(self.documents)

    @cached_property
    def candidate_count(self) -> int:
        """Of the documents that have the words."""
        formula, count = self._plan.without_exclusions, 0
        for part, found in filter(self._has_words, self.searched):
            holds = satisfies_between(formula, found, part.view.skeleton.document_edges)
            count += int(np.count_nonzero(holds))
        return count

    def _has_words(self, searched: Searched) -> bool:
        return any(len(searched.found[group].keys) for group in self._plan.wanted)

    def _keyed(self, part: Part, found: Found) -> Searched:
        if self._unit.is_subtree:
            return Searched(part, found)
        skeleton, keyed = part.view.skeleton, self._unit.keyed
        return Searched(
            part,
            {group: keyed(skeleton, one) if len(one.keys) else one for group, one in found.items()},
        )

    def best(self, count: int, one_per_document: bool = False) -> list[Ranked]:
        """The best hits in order; equal scores are in document order, so paging is stable."""
        if not (count and self.count):
            return []
        words, slack = self.scorer.word_scores(self.hits)
        near = reaching(words + slack, self._all.floor(words, count, one_per_document))
        hits = self._all.take(near)
        score = words.take(near) + self.scorer.closeness(hits.entries)
        if self.is_exact:
            self.evaluated_count = count_runs(hits.documents)
        order = np.lexsort((hits.documents, -score.round(9)))
        if one_per_document:
            order = order[np.sort(np.unique(hits.documents[order], return_index=True)[1])]
        order = order[:count]
        return list(map(self._ranked, near.take(order).tolist(), score.take(order).tolist()))

    def scored(self, at: int, place: int) -> Ranked:
        """One hit of an entry of `hits`, for a page that is not in the order of scores."""
        searched, hits = self.hits[at]
        score = self.scorer.scores((searched, hits.take(slice(place, place + 1))))
        return self._ranked(self._all.bounds[at] + place, score.item())

    def _ranked(self, index: int, score: float) -> Ranked:
        at = bisect_right(self._all.bounds, index) - 1
        searched, (starts, stops) = self.hits[at]
        local = index - self._all.bounds[at]
        start = starts.item(local)
        level = self._unit.level_of(searched.part.view.skeleton, start)
        return Ranked(searched, start, stops.item(local), level, self.documents.item(index), score)


def _documents_of(searched: Searched, hits: Ranges) -> Ints:
    view = searched.part.view
    return view.documents.repeat(counts_between(hits.starts, view.skeleton.document_edges))
