"""IDS and LCS below anchors: exactly for one, and as upper bounds for many at once."""

from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core import limits
from core.arrays import Ints, offsets, ranges
from core.errors import LimitError
from search.index.view import View
from search.similarity.comparison import Comparison
from search.similarity.measures import (
    CELLS,
    Pair,
    Paths,
    leaf_similarities,
    match_pairs,
    matching_bounds,
)
from search.similarity.pattern import Members, Rows

FEWEST_COLUMNS = 200


class Matching(NamedTuple):
    pairs: list[Pair]  # Of ordinals: in the example, and in the view.
    larger_count: int

    @property
    def score(self) -> float:
        return sum(pair.score for pair in self.pairs) / self.larger_count


class Shape:
    """The children and the leaves of every element of a view."""

    def __init__(self, view: View) -> None:
        skeleton = view.skeleton
        self._end = skeleton.end
        is_leaf = skeleton.end == np.arange(len(skeleton)) + 1
        self._leaves, self._leaves_before = (
            np.flatnonzero(is_leaf).astype(np.int32),
            offsets(is_leaf),
        )
        self._children = skeleton.parent.argsort(kind="stable").astype(np.int32)
        self._child_start = offsets(np.bincount(skeleton.parent + 1, minlength=len(is_leaf) + 1))[
            1:
        ]

    def child_counts(self, anchors: Ints) -> Ints:
        return self._child_start[anchors + 1] - self._child_start[anchors]

    def leaf_counts(self, anchors: Ints) -> Ints:
        return self._leaves_before[self._end[anchors]] - self._leaves_before[anchors]

    def children(self, anchors: Ints) -> Ints:
        return self._children[ranges(self._child_start[anchors], self.child_counts(anchors))]

    def leaves(self, anchors: Ints) -> Ints:
        return self._leaves[ranges(self._leaves_before[anchors], self.leaf_counts(anchors))]


class Structure:
    def __init__(self, comparison: Comparison) -> None:
        self._comparison, self._pattern = comparison, comparison.pattern
        self._skeleton = comparison.skeleton
        self.shape = comparison.part.view.derived(Shape)

    def match(self, anchor: int) -> tuple[Matching, Matching]:
        """The children, for IDS, and the leaves, for LCS."""
        pattern, anchors = self._pattern, np.array([anchor], dtype=np.int32)
        children, leaves = self.shape.children(anchors), self.shape.leaves(anchors)
        return (
            _matching(pattern.children, children, self._matches(pattern.children.rows, children)),
            _matching(pattern.leaves, leaves, self._leaf_similarities(anchors)),
        )

    def ids_bounds(self, anchors: Ints) -> Ints:
        children = self._pattern.children
        scores = self._matches(children.rows, self.shape.children(anchors))
        return _bounds(children, self.shape.child_counts(anchors), scores)

    def rough_lcs_bounds(self, anchors: Ints) -> Ints:
        """As if every PCC were 1."""
        leaves = self._pattern.leaves
        scores = self._matches(leaves.rows, self.shape.leaves(anchors))
        return _bounds(leaves, self.shape.leaf_counts(anchors), scores)

    def lcs_bounds(self, anchors: Ints) -> Ints:
        scores = self._leaf_similarities(anchors)
        return _bounds(self._pattern.leaves, self.shape.leaf_counts(anchors), scores)

    def _matches(self, rows: Rows, elements: Ints) -> Ints:
        scores, step = _table(len(rows.names), len(elements)), columns_at_a_time(rows)
        for start in range(0, len(elements), step):
            some = slice(start, start + step)
            scores[:, some] = self._comparison.matches(rows, elements[some])
        return scores

    def _leaf_similarities(self, anchors: Ints) -> Ints:
        skeleton, pattern = self._skeleton, self._pattern
        scores = _table(len(pattern.leaves.counts), int(self.shape.leaf_counts(anchors).sum()))
        sizes = skeleton.end[anchors] - anchors
        elements = ranges(anchors, sizes)
        depths = skeleton.depth[elements].astype(np.int32) - np.repeat(
            skeleton.depth[anchors], sizes
        )
        step, done = columns_at_a_time(pattern.nodes), 0
        for start in range(0, len(elements), step):
            trail = [elements[start]]
            for _level in range(depths[start]):
                trail.append(skeleton.parent[trail[-1]])
            some = np.append(np.array(trail[:0:-1], np.int32), elements[start : start + step])
            depth = np.append(np.arange(depths[start]), depths[start : start + step])
            paths = Paths.of(depth, np.flatnonzero(skeleton.end[some] == some + 1))
            matches = self._comparison.matches(pattern.nodes, some)
            scores[:, done : done + len(paths.leaves)] = leaf_similarities(
                matches, pattern.paths, paths
            )
            done += len(paths.leaves)
        return scores


def columns_at_a_time(rows: Rows) -> int:
    return max(CELLS // (len(rows.names) + len(rows.words) // 4 + 8), FEWEST_COLUMNS)


def _table(rows: int, columns: int) -> Ints:
    if rows * columns > limits.SIMILARITY_PAIRS:
        message = _(
            "Comparing the example with one of the documents takes more than %s pairs of "
            "elements. Use a smaller example, or look in fewer documents."
        )
        raise LimitError(message % f"{limits.SIMILARITY_PAIRS:,}")
    return np.empty((rows, columns), dtype=np.int32)


def _matching(members: Members, elements: Ints, scores: Ints) -> Matching:
    ours, theirs = members.ordinals.tolist(), elements.tolist()
    pairs = [
        Pair(ours[row], theirs[column], score)
        for row, column, score in match_pairs(scores, members.kinds)
    ]
    return Matching(pairs, max(len(ours), len(theirs)))


def _bounds(members: Members, counts: Ints, scores: Ints) -> Ints:
    sums = matching_bounds(scores, members.counts, offsets(counts)[:-1])
    return sums / np.maximum(counts, len(members.ordinals))
