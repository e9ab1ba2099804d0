"""A set of nodes for each of many context nodes."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, distinct, marked, offsets, ranges
from core.compiled.kernel import Bytes, Int32s, kernel
from search.xpath.axes import Forest
from search.xpath.columns.strings import TooMuchError

# Of a context node and a member of its set, in memory at once.
MOST_PAIRS = 2_000_000


class NodeSets(NamedTuple):
    """Each set is a range of `nodes`, in document order. Ranges may overlap."""

    nodes: Ints
    low: Ints
    high: Ints

    @classmethod
    def single(cls, nodes: Ints) -> "NodeSets":
        bounds = np.arange(len(nodes) + 1, dtype=np.int32)
        return cls(nodes, bounds[:-1], bounds[1:])

    @classmethod
    def grouped(cls, owners: Ints, nodes: Ints, count: int) -> "NodeSets":
        """From pairs that are in order."""
        bounds = offsets(np.bincount(owners, minlength=count))
        return cls(nodes, bounds[:-1], bounds[1:])

    @classmethod
    def gathered(cls, owners: Ints, nodes: Ints, count: int) -> "NodeSets":
        """From pairs in any order, with repeats."""
        pairs = distinct(_paired(owners, nodes))
        return cls.grouped(pairs >> 32, pairs.astype(np.int32), count)

    @property
    def sizes(self) -> Ints:
        return self.high - self.low

    def chosen(self, which: Ints) -> "NodeSets":
        return NodeSets(self.nodes, self.low[which], self.high[which])

    def pairs(self) -> tuple[Ints, Ints]:
        """For each member of each set: the set, and its place in `nodes`."""
        sizes = self.sizes
        if sizes.sum() > max(MOST_PAIRS, len(self.nodes), len(sizes)):
            raise TooMuchError
        return np.arange(len(sizes), dtype=np.int32).repeat(sizes), ranges(self.low, sizes)

    def shared(self) -> tuple["NodeSets", Ints]:
        """Each different range once, and which of those each set is."""
        bounds, which = np.unique(_paired(self.low, self.high), return_inverse=True)
        return NodeSets(self.nodes, (bounds >> 32).astype(np.int32), bounds.astype(np.int32)), which

    def any(self, is_good: Mask) -> Mask:
        """Takes a truth for each of `nodes`."""
        before = offsets(is_good)
        return before.take(self.high) > before.take(self.low)

    def ends(self, most: int | None, from_start: bool) -> "NodeSets":
        """The first or last members of each."""
        if most is None:
            return self
        if from_start:
            return self._replace(high=np.minimum(self.high, self.low + most))
        return self._replace(low=np.maximum(self.low, self.high - most))


def along_axis(forest: Forest, axis: str, context: Ints, nodes: Ints) -> NodeSets:
    """Those of the sorted nodes that the axis reaches from each context node.

    On `preceding`, the ancestors are among them still.
    """
    find, parent, end = nodes.searchsorted, forest.parent, forest.end
    if axis in ("self", "parent"):
        wanted = context if axis == "self" else parent.take(context)
        return NodeSets(nodes, find(wanted), find(wanted, "right"))
    if axis.startswith("descendant"):
        low = find(context, "right" if axis == "descendant" else "left")
        return NodeSets(nodes, low, find(end.take(context)))
    if axis.startswith("ancestor"):
        return _above(forest, context if axis.endswith("self") else parent.take(context), nodes)
    if axis in ("following", "preceding"):
        roots = forest.roots.take(forest.roots.searchsorted(context, "right") - 1)
        if axis == "preceding":
            return NodeSets(nodes, find(roots), find(context))
        return NodeSets(nodes, find(end.take(context)), find(end.take(roots)))
    keys = np.sort(_paired(parent.take(nodes), nodes))
    above = parent.take(context) if axis.endswith("sibling") else context
    first = context + 1 if axis == "following-sibling" else 0
    after = context if axis == "preceding-sibling" else np.iinfo(np.int32).max
    low, high = (keys.searchsorted(_paired(above, bound)) for bound in (first, after))
    return NodeSets(keys.astype(np.int32), low, np.where(above < 0, low, high))


def _above(forest: Forest, lowest: Ints, nodes: Ints) -> NodeSets:
    # Marked nodes are found at once, where a search would be made at every level.
    is_wanted = marked(nodes, len(forest.parent)).view(np.uint8)
    found, bounds = _wanted_above(lowest, forest.parent, is_wanted)
    return NodeSets(found, bounds[:-1], bounds[1:])


@kernel
def _wanted_above(lowest: Int32s, parent: Int32s, is_wanted: Bytes) -> tuple[Ints, Ints]:
    """From each of the lowest up, in document order; and where each one's start."""
    bounds = np.zeros(len(lowest) + 1, np.int32)
    for at in range(len(lowest)):
        node, bounds[at + 1] = lowest[at], bounds[at]
        while node >= 0:
            bounds[at + 1] += is_wanted[node]
            node = parent[node]
    found = np.empty(bounds[-1], np.int32)
    for at in range(len(lowest)):
        node, place = lowest[at], bounds[at + 1]
        while place > bounds[at]:
            found[place - 1] = node
            node, place = parent[node], place - is_wanted[node]
    return found, bounds


def _paired(first: Ints, second: Ints | int) -> Ints:
    return first.astype(np.int64) << 32 | second
