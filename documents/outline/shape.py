"""DODI's alignment: dummy nodes push every leaf down to the deepest level."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Mask, ranges, tree_from_depths

INNER, DUMMY, LEAF = range(3)  # The EI record's `dummy_id`.


@dataclass
class Shape:
    """A tree with its dummies, in depth-first order. All arrays have one entry per node."""

    source: Ints  # The node's index in the given tree; -1 for a generated dummy.
    level: Ints
    kind: Ints
    parent: Ints  # -1 for the root.
    real_parent: Ints  # The nearest ancestor that is no dummy.
    end: Ints  # One past the last descendant.
    breadth_first: Ints  # The nodes, level by level.

    def first_nids(self) -> Ints:
        """The numbers that a first import gives: breadth-first from 1, and 0 for a dummy."""
        nid = np.zeros(len(self.level), dtype=np.int64)
        real = self.breadth_first[self.kind[self.breadth_first] != DUMMY]
        nid[real] = np.arange(1, len(real) + 1)
        return nid

    def etids(self, nid: Ints) -> Ints:
        return np.where(self.real_parent >= 0, nid[self.real_parent], 0)


def shape_tree(depth: Ints, aligned: bool, is_dummy: Mask | None = None) -> Shape:
    """Lays out the tree whose nodes, in document order, have these depths.

    The short leaves of one parent share a chain, which stands where the first of them stood.
    `is_dummy` marks dummies that the tree already has.
    """
    depth = np.asarray(depth, dtype=np.int32)
    index = np.arange(len(depth), dtype=np.int32)
    is_dummy = np.zeros(len(depth), dtype=bool) if is_dummy is None else is_dummy
    given = tree_from_depths(depth)
    kind = np.where(is_dummy, DUMMY, np.where(given.end == index + 1, LEAF, INNER)).astype(np.int8)
    height = int(depth.max())
    short = np.flatnonzero((kind == LEAF) & (depth < height) & aligned)
    source, level, tree = index, depth, given
    if len(short):
        _, first, chain = np.unique(given.parent[short], return_index=True, return_inverse=True)
        heads = short[first]
        lengths = height - depth[heads]
        place, level = index.copy(), depth.copy()
        place[short], level[short] = heads[chain], height
        place = np.concatenate([place, np.repeat(heads, lengths)])
        level = np.concatenate([level, ranges(depth[heads], lengths)])
        order = np.lexsort((level, place))
        source = np.where(order < len(depth), order, -1)
        level, kind = level[order], np.where(source < 0, DUMMY, kind[source])
        tree = tree_from_depths(level)

    real_parent = tree.parent.copy()
    pending = np.flatnonzero(real_parent > 0)
    while len(pending := pending[kind[real_parent[pending]] == DUMMY]):
        real_parent[pending] = tree.parent[real_parent[pending]]
        pending = pending[real_parent[pending] > 0]
    return Shape(source, level, kind, tree.parent, real_parent, tree.end, tree.by_depth)
