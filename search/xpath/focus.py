"""The context nodes for which an expression is evaluated, all at once."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, first_of_runs, gaps, spread


class Focus(NamedTuple):
    nodes: Ints  # In any order, and perhaps repeated.
    positions: Ints | None = None  # A row for position(), and one for last().

    @classmethod
    def among(cls, nodes: Ints, groups: Ints, is_reverse: bool) -> "Focus":
        """Positions count from 1 among the nodes of a group."""
        order, count = groups.argsort(kind="stable"), len(groups)
        firsts = np.flatnonzero(first_of_runs(groups[order]))
        position, size = positions = np.empty((2, count), dtype=np.int32)
        position[order] = np.arange(1, count + 1) - spread(firsts, firsts, count)
        size[order] = spread(gaps(firsts, count), firsts, count)
        if is_reverse:
            position[:] = size + 1 - position
        return cls(nodes, positions)

    def chosen(self, which: Ints) -> "Focus":
        positions = None if self.positions is None else self.positions.take(which, axis=1)
        return Focus(self.nodes.take(which), positions)
