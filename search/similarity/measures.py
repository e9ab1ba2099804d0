"""The formulas. Scores are whole millionths, so that ties are exact and bounds are safe."""

import heapq
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Ints, tree_from_depths

ONE = 1_000_000
# Of two names or words, in thousandths: after no, one, two and three synonym steps.
SAME = 1000
STEP_SCORES = (SAME, 800, 640, 512)
# Scores that are worked out at a time, so that they stay in the processor's cache.
CELLS = 400_000


@dataclass(frozen=True)
class Weights:
    """`tag` and `value` sum to 1, and so do `ss`, `ids` and `lcs`."""

    tag: float = 0.4
    value: float = 0.6
    ss: float = 0.5
    ids: float = 0.3
    lcs: float = 0.2
    threshold: float = 0.3

    def document_similarity(self, ss: Ints, ids: Ints, lcs: Ints) -> Ints:
        return np.rint(self.ss * ss + self.ids * ids + self.lcs * lcs).astype(np.int64)


class Paths(NamedTuple):
    """The root-to-leaf paths of a forest."""

    levels: list[tuple[Ints, Ints]]  # The nodes of each depth but the first, and their parents.
    leaves: Ints
    lengths: Ints

    @classmethod
    def of(cls, depth: Ints, leaves: Ints) -> Self:
        """From the depths of nodes in document order."""
        tree = tree_from_depths(depth)
        levels = np.split(tree.by_depth, tree.depth_start[1:-1])[1:]
        return cls([(nodes, tree.parent[nodes]) for nodes in levels], leaves, depth[leaves] + 1)


def leaf_similarities(matches: Ints, rows: Paths, columns: Paths) -> Ints:
    """LeafSim of each pair of leaves, from the NodeSim of each pair of nodes that match.

    In PCC each node of the longer path counts with its best match on the other path.
    """
    leaves = matches[rows.leaves][:, columns.leaves]
    along_rows = _best_along(np.ascontiguousarray(matches.T), columns, rows)
    along_columns = _best_along(matches.copy(), rows, columns).T
    lengths = rows.lengths[:, None]
    scores = np.where(lengths >= columns.lengths, along_rows, along_columns).astype(np.float64)
    scores *= leaves
    scores /= np.maximum(lengths * float(ONE), columns.lengths * float(ONE))
    return scores.astype(np.int32)


def _best_along(matches: Ints, offered: Paths, summed: Paths) -> Ints:
    """Overwrites `matches`, which has a row for each node of `offered`."""
    for nodes, parents in offered.levels:
        matches[nodes] = np.maximum(matches[nodes], matches[parents])
    best = np.ascontiguousarray(matches[offered.leaves].T)
    for nodes, parents in summed.levels:
        best[nodes] += best[parents]
    return best[summed.leaves]


class Pair(NamedTuple):
    row: int
    column: int
    score: int


def match_pairs(scores: Ints, row_kinds: Ints) -> list[Pair]:
    """One to one, best pair first; of equal pairs, the first row and then the first column.

    `row_kinds` has each row's index in `scores`, as equal rows are scored once. 0 is no match.
    """
    row_count, column_count = len(row_kinds), scores.shape[1]
    if not row_count or not column_count:
        return []
    waiting: list[list[int]] = [[] for _ in scores]
    for row, kind in reversed(list(enumerate(row_kinds.tolist()))):
        waiting[kind].append(row)
    best = zip(scores.max(axis=1).tolist(), scores.argmax(axis=1).tolist(), strict=True)
    heap = [
        (-score, waiting[kind][-1], column, kind)
        for kind, (score, column) in enumerate(best)
        if score
    ]
    heapq.heapify(heap)
    is_free = np.ones(column_count, dtype=scores.dtype)
    pairs: list[Pair] = []
    while heap and len(pairs) < column_count:
        negated, row, column, kind = heapq.heappop(heap)
        if is_free[column]:
            is_free[column] = 0
            pairs.append(Pair(row, column, -negated))
            waiting[kind].pop()
        if waiting[kind]:
            left = scores[kind] * is_free
            column = int(left.argmax())
            if score := left.item(column):
                heapq.heappush(heap, (-score, waiting[kind][-1], column, kind))
    return pairs


def matching_bounds(scores: Ints, row_counts: Ints, starts: Ints) -> Ints:
    """No one-to-one matching sums to more, for each run of columns. Rows repeat `row_counts` times.

    Give each row a price and each column the most that it offers above a row's price: all of
    these together bound any matching. The prices tried are 0, the row's best score, and
    its second best where the best is scarce.
    """
    width = scores.shape[1]
    sizes, step = np.diff(starts, append=width), max(CELLS // width, 1)
    by_best, by_price = np.zeros((2, len(starts)), dtype=np.int64)
    surplus = np.zeros(width, dtype=scores.dtype)
    for start in range(0, len(scores), step):
        some, counts = scores[start : start + step], row_counts[start : start + step]
        best = np.maximum.reduceat(some, starts, axis=1)
        is_lower = some < np.repeat(best, sizes, axis=1)
        ties = sizes - np.add.reduceat(is_lower, starts, axis=1, dtype=np.int32)
        second = np.maximum.reduceat(some * is_lower, starts, axis=1)
        prices = np.where(ties > counts[:, None], best, second)
        np.maximum(surplus, (some - np.repeat(prices, sizes, axis=1)).max(axis=0), out=surplus)
        by_best += counts @ best
        by_price += counts @ prices
    by_price += np.add.reduceat(surplus, starts, dtype=np.int64)
    by_column = np.add.reduceat(scores.max(axis=0), starts, dtype=np.int64)
    return np.minimum(np.minimum(by_best, by_price), by_column)
