"""The best documents, found by tightening the bound of whichever anchor is ahead.

An anchor that is ahead when its score is exact beats all others, so it is the next result.
"""

import time
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core import limits
from core.arrays import Floats, Ints, Mask, distinct, first_of_runs, joined
from core.processes.allowance import pace
from core.processes.slow_queue import Work
from search.similarity.anchors import Anchors, find_anchors, scan_for_anchors
from search.similarity.comparison import Comparison
from search.similarity.estimate import FEWEST_RATIOS, estimate_lcs, hopeful_ratio
from search.similarity.measures import CELLS, ONE, Weights
from search.similarity.structure import Matching, Structure, columns_at_a_time

# What an anchor's bound has taken into account so far.
COUNTS, CHILDREN, LEAVES, PATHS, EXACT = range(5)
FIRST_BATCH = 32
# Of the example's nodes and the anchors' elements. Counted, so that any machine answers alike.
PAIRS_PER_SECOND = 30_000_000


class Ranked(NamedTuple):
    comparison: Comparison
    ordinal: int
    score: float
    ss: float
    children: Matching | None  # None if SS is the whole score.
    leaves: Matching | None


class Ranking:
    def __init__(self, comparisons: Sequence[Comparison], weights: Weights, prune: bool) -> None:
        self._comparisons, self._weights, self._prune = comparisons, weights, prune
        found = list(map(find_anchors if prune else scan_for_anchors, comparisons))
        anchors = Anchors(
            *(joined([one[at] for one in found]) for at in range(len(Anchors._fields)))
        )
        part = np.repeat(np.arange(len(found)), [len(one.ss) for one in found])
        # Of equal scores the first wins: one with structure, the shortest, the oldest document.
        order = np.lexsort((anchors.documents, anchors.lengths, anchors.is_plain))
        self._ordinal, self._document = anchors.ordinals[order], anchors.documents[order]
        self._ss, self._part = anchors.ss[order], part[order]
        self._stage = np.where(anchors.is_plain[order], EXACT, COUNTS).astype(np.int8)
        self._ids, self._lcs = np.zeros(len(order)), np.zeros(len(order))
        self._bound = self._ss.astype(np.int64)
        self._matchings: dict[int, tuple[Matching, Matching]] = {}
        self._batch = dict.fromkeys([COUNTS, CHILDREN, LEAVES], FIRST_BATCH)
        self.count = len(distinct(self._document))
        self.is_exact, self.is_estimated = True, False

    @cached_property
    def _structures(self) -> list[Structure]:
        return list(map(Structure, self._comparisons))

    @property
    def evaluated_count(self) -> int:
        """Documents in which nodes were matched one to one."""
        return len(set(self._document[list(self._matchings)].tolist()))

    def best(self, wanted: int) -> list[Ranked]:
        if not self._prune:
            for anchor in np.flatnonzero(self._stage != EXACT).tolist():
                self._score(anchor)
        self._bound_by_counts()
        # Processor time, so that a busy machine gives the same answer.
        started, wanted = time.thread_time(), min(wanted, self.count)
        ranked: list[Ranked] = []
        is_late = False
        if self._is_beyond_proof(self._stage != EXACT):
            self._score_by_estimates(wanted, started + limits.SIMILARITY_SECONDS)
        while len(ranked) < wanted and self._bound[ahead := int(self._bound.argmax())] >= 0:
            pace(Work.QUERY)
            if self._stage[ahead] == EXACT:
                ranked.append(self._ranked(ahead))
                self._bound[self._document == self._document[ahead]] = -1
            elif is_late:
                self.is_exact = False
                self._bound[self._stage != EXACT] = -1
            elif time.thread_time() - started < limits.SIMILARITY_SECONDS / 2:
                self._tighten(ahead)
            else:
                is_late = True
                self._score_likeliest(started + limits.SIMILARITY_SECONDS)
        return ranked

    def _is_beyond_proof(self, anchors: Mask) -> bool:
        """Whether bounds would take too long to rule these out."""
        pairs = 0
        for part in distinct(self._part[anchors]).tolist():
            comparison = self._comparisons[part]
            some = self._ordinal[anchors & (self._part == part)]
            sizes = (comparison.skeleton.end[some] - some).sum(dtype=np.int64)
            pairs += len(comparison.pattern.nodes.names) * int(sizes)
        return pairs > PAIRS_PER_SECOND * limits.SIMILARITY_SECONDS

    def _score_by_estimates(self, wanted: int, deadline: float) -> None:
        """Scores anchors until none is left whose estimate, at its most hopeful, reaches the page.

        How far estimates err is learnt from the anchors that have been scored.
        """
        estimates = self._estimates()
        ratios: list[float] = []
        is_done = False
        while (is_open := self._stage != EXACT).any():
            lcs = np.minimum(self._lcs, estimates * hopeful_ratio(ratios))
            hopes = self._weights.document_similarity(self._ss, self._ids, lcs)
            ahead, floor = int(np.where(is_open, hopes, -1).argmax()), self._floor(wanted)
            is_open &= self._bound >= floor
            is_done = len(ratios) >= FEWEST_RATIOS and hopes[ahead] < floor
            if is_done or not is_open.any() or (ratios and time.thread_time() > deadline):
                break
            self._score(ahead)
            ratios.append(self._lcs[ahead] / estimates[ahead])
        if self._is_beyond_proof(is_open):
            self.is_exact, self.is_estimated = False, is_done
            self._bound[self._stage != EXACT] = -1

    def _estimates(self) -> Floats:
        """Of each open anchor's LCS. The bounds of their IDS are tightened on the way."""
        while len(pending := np.flatnonzero(self._stage == COUNTS)):
            pace(Work.QUERY)
            self._tighten(pending.item(0))
        estimates = np.zeros(len(self._stage))
        for part, structure in enumerate(self._structures):
            pending = np.flatnonzero((self._stage != EXACT) & (self._part == part))
            batch = np.cumsum(structure.shape.leaf_counts(self._ordinal[pending])) // CELLS
            for some in np.split(pending, np.flatnonzero(first_of_runs(batch)))[1:]:
                pace(Work.QUERY)
                anchors = self._ordinal[some]
                estimates[some] = estimate_lcs(self._comparisons[part], structure.shape, anchors)
        return np.maximum(estimates, ONE / 100)

    def _floor(self, wanted: int) -> int:
        """The score of the last hit on the page, by the exact scores so far."""
        scored = np.flatnonzero(self._stage == EXACT)
        scored = scored[np.argsort(-self._bound[scored])]
        best = np.sort(np.unique(self._document[scored], return_index=True)[1])
        return self._bound.item(scored[best[wanted - 1]]) if len(best) >= wanted else 0

    def _score_likeliest(self, deadline: float) -> None:
        """Spends the remaining time on scores, as there is too little to prove an order."""
        pending = np.flatnonzero((self._stage != EXACT) & (self._bound >= 0))
        for anchor in pending[np.lexsort((-self._bound[pending], self._stage[pending] < LEAVES))]:
            self._score(int(anchor))
            if time.thread_time() > deadline:
                break

    def _ranked(self, anchor: int) -> Ranked:
        comparison, ordinal = self._comparisons[self._part[anchor]], self._ordinal.item(anchor)
        scores = self._bound.item(anchor) / ONE, self._ss.item(anchor) / ONE
        return Ranked(comparison, ordinal, *scores, *self._matchings.get(anchor, (None, None)))

    def _bound_by_counts(self) -> None:
        pending = np.flatnonzero(self._stage == COUNTS)
        for part in distinct(self._part[pending]).tolist():
            some = pending[self._part[pending] == part]
            shape, pattern = self._structures[part].shape, self._comparisons[part].pattern
            for bounds, members, counts in (
                (self._ids, pattern.children, shape.child_counts(self._ordinal[some])),
                (self._lcs, pattern.leaves, shape.leaf_counts(self._ordinal[some])),
            ):
                ours = len(members.ordinals)
                bounds[some] = (
                    ONE * np.minimum(counts, ours).astype(float) / np.maximum(counts, ours)
                )
        self._update(pending)

    def _tighten(self, ahead: int) -> None:
        """Takes the anchor a stage further, with as many of the next best as are cheap to add."""
        stage, part = self._stage.item(ahead), self._part.item(ahead)
        structure, pattern = self._structures[part], self._comparisons[part].pattern
        if stage == PATHS:
            self._score(ahead)
            return
        rows, sizes, measure, bounds = {
            COUNTS: (
                pattern.children.rows,
                structure.shape.child_counts,
                structure.ids_bounds,
                self._ids,
            ),
            CHILDREN: (
                pattern.leaves.rows,
                structure.shape.leaf_counts,
                structure.rough_lcs_bounds,
                self._lcs,
            ),
            LEAVES: (pattern.nodes, structure.shape.leaf_counts, structure.lcs_bounds, self._lcs),
        }[stage]
        peers = np.flatnonzero((self._stage == stage) & (self._part == part) & (self._bound >= 0))
        batch = _first_by(self._bound, peers, self._batch[stage])
        fitting = np.cumsum(sizes(self._ordinal[batch])).searchsorted(columns_at_a_time(rows))
        if stage == LEAVES and not fitting:
            # For a large anchor, the bound costs most of what the score does.
            self._score(ahead)
            return
        batch = batch[: max(fitting, 1)]
        self._batch[stage] = max(len(batch) * 3 // 2, FIRST_BATCH)
        bounds[batch] = np.minimum(bounds[batch], measure(self._ordinal[batch]))
        self._stage[batch] += 1
        self._update(batch)

    def _score(self, anchor: int) -> None:
        pace(Work.QUERY)
        children, leaves = self._structures[self._part[anchor]].match(self._ordinal.item(anchor))
        self._matchings[anchor] = children, leaves
        self._ids[anchor], self._lcs[anchor] = children.score, leaves.score
        self._stage[anchor] = EXACT
        self._update(np.array([anchor]))

    def _update(self, anchors: Ints) -> None:
        parts = self._ss[anchors], self._ids[anchors], self._lcs[anchors]
        self._bound[anchors] = self._weights.document_similarity(*parts)


def _first_by(bounds: Ints, anchors: Ints, most: int) -> Ints:
    """The anchors with the highest bounds, in order; of equal ones, the earlier."""
    keys = (-bounds[anchors] << 32) | anchors
    if len(keys) > most:
        keys = np.partition(keys, most)[:most]
    return np.sort(keys) & (2**32 - 1)
