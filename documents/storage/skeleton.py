"""The structure of one or more documents, as arrays in document order.

An *ordinal* is an element's index in these arrays. It changes with edits; its id does not.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from core.arrays import (
    Ints,
    Mask,
    covered,
    first_of_runs,
    narrowed,
    offsets,
    spread,
    tree_from_depths,
)
from documents.storage.flags import BARE, BLOCK, DUMMY, NODE, RANK, SPANS

_COLUMNS = "ids", "depth", "flags", "name", "level", "nodes", "node_end"
_TREE = "parent", "end", "_by_depth", "_depth_start"


def node_extents(flags: Ints, parent: Ints, end: Ints) -> tuple[Ints, Ints, Ints]:
    """The ordinal of each outline node, where its extent ends, and its depth among nodes."""
    nodes = np.flatnonzero(flags & NODE).astype(np.int32)
    node_end = end[nodes]
    open_headings: dict[int, list[int]] = {}
    for index in np.flatnonzero(flags[nodes] & RANK).tolist():
        heading = nodes[index]
        if parent[heading] < 0:
            continue
        earlier = open_headings.setdefault(int(parent[heading]), [])
        while earlier and flags[nodes[earlier[-1]]] & RANK >= flags[heading] & RANK:
            node_end[earlier.pop()] = heading
        node_end[index] = end[parent[heading]]
        earlier.append(index)
    return nodes, node_end, _nesting(nodes, node_end)


def _nesting(starts: Ints, ends: Ints) -> Ints:
    return np.arange(len(starts), dtype=np.int32) - np.sort(ends).searchsorted(starts, "right")


def gathered(
    arrays: Sequence[Ints], ranges: Sequence[slice], numbered: Sequence[slice] | None = None
) -> Ints:
    """A range of each array, end to end.

    If the values count things that are gathered too, `numbered` has the ranges of those.
    """
    whole = np.concatenate([array[at] for array, at in zip(arrays, ranges, strict=True)])
    filled = counted = 0
    for at, things in zip(ranges, numbered or (), strict=False):
        if counted != things.start:
            whole[filled : filled + at.stop - at.start] += counted - things.start
        filled, counted = filled + at.stop - at.start, counted + things.stop - things.start
    return whole


@dataclass
class Skeleton:
    ids: Ints
    depth: Ints
    flags: Ints
    name: Ints  # Index into `names`.
    names: list[str]  # Local names.
    level: Ints
    nodes: Ints  # Ordinals of the outline nodes.
    node_end: Ints
    is_restricted: bool = False

    def __post_init__(self) -> None:
        self.node_parent = tree_from_depths(_nesting(self.nodes, self.node_end)).parent

    def __len__(self) -> int:
        return len(self.ids)

    @classmethod
    def build(
        cls, ids: Ints, depth: Ints, flags: Ints, name: Ints, names: list[str], aligned: list[bool]
    ) -> Self:
        """`aligned` says for each document whether dummies push its leaves down."""
        tree = tree_from_depths(depth)
        nodes, node_end, node_depth = node_extents(flags, tree.parent, tree.end)
        steps = (node_depth > 0).astype(np.int32)
        if any(aligned):
            tops = np.flatnonzero(node_depth == 0)
            document = np.cumsum(node_depth == 0) - 1
            shortfall = np.maximum.reduceat(node_depth, tops)[document] - node_depth
            is_leaf = (np.diff(node_depth, append=0) <= 0) & (flags[nodes] & DUMMY == 0)
            steps += shortfall * (is_leaf & np.array(aligned)[document])
        level = covered(nodes, node_end, len(ids), steps).astype(np.int16)
        skeleton = cls(ids, depth, flags, name, names, level, nodes, node_end)
        skeleton._adopt(*tree)
        return skeleton

    @classmethod
    def join(cls, parts: Sequence["Skeleton"], ranges: Sequence[slice], names: list[str]) -> Self:
        """Whole documents of other skeletons, each of whose names are the first of `names`."""

        def column(name: str, are_ordinals: bool = False, at: Sequence[slice] = ranges) -> Ints:
            arrays = [getattr(part, name) for part in parts]
            return gathered(arrays, at, ranges if are_ordinals else None)

        def within(sorted_ordinals: list[Ints]) -> list[slice]:
            bounds = np.array([[at.start, at.stop] for at in ranges], dtype=np.int32)
            pairs = zip(sorted_ordinals, bounds, strict=True)
            return [slice(*ordinals.searchsorted(ends).tolist()) for ordinals, ends in pairs]

        nodes = within([part.nodes for part in parts])
        ids, depth, flags, name, level = map(column, ("ids", "depth", "flags", "name", "level"))
        extents = column("nodes", True, nodes), column("node_end", True, nodes)
        skeleton = cls(ids, depth, flags, name, names, level, *extents)
        rows = []
        for row in range(int(depth.max()) + 1):
            peers = [part.at_depth(row) for part in parts]
            rows.append(gathered(peers, within(peers), ranges))
        parent = column("parent", True)
        parent[rows[0]] = -1
        depth_start = offsets([len(row) for row in rows])
        skeleton._adopt(parent, column("end", True), np.concatenate(rows), depth_start)
        skeleton.places = column("places")
        return skeleton

    def arrays(self) -> dict[str, Ints]:
        return {name: getattr(self, name) for name in (*_COLUMNS, *_TREE, "places")}

    @classmethod
    def of_arrays(cls, array: Callable[[str], Ints], names: list[str]) -> Self:
        """`array` gives each of `arrays` by its name."""
        ids, depth, flags, name, level, nodes, node_end = map(array, _COLUMNS)
        skeleton = cls(ids, depth, flags, name, names, level, nodes, node_end)
        skeleton._adopt(*map(array, _TREE))
        skeleton.places = array("places")
        return skeleton

    def _adopt(self, parent: Ints, end: Ints, by_depth: Ints, depth_start: Ints) -> None:
        self.parent, self.end = parent, end
        self._by_depth, self._depth_start = by_depth, depth_start
        self.roots = self.at_depth(0)
        self.document_edges = np.append(self.roots, np.int32(len(parent)))

    def holding(self, chosen: Mask) -> Mask:
        """The chosen elements and their ancestors."""
        before = offsets(chosen)
        return before[self.end] > before[:-1]

    def restricted(self, visible: Mask) -> Self:
        """Only the visible elements, below ancestors that are reduced to bare names."""
        kept = self.holding(visible)
        flags = np.where(visible, self.flags, BLOCK | BARE).astype(np.int32)
        flags[self.holding(~visible)] |= SPANS
        ordinal = offsets(kept)
        shown = visible[self.nodes]
        skeleton = type(self)(
            self.ids[kept],
            self.depth[kept],
            flags[kept],
            self.name[kept],
            self.names,
            self.level[kept],
            ordinal[self.nodes[shown]],
            ordinal[self.node_end[shown]],
            is_restricted=True,
        )
        skeleton._adopt(*tree_from_depths(skeleton.depth))
        return skeleton

    def at_depth(self, depth: int) -> Ints:
        if depth + 1 >= len(self._depth_start):
            return self._by_depth[:0]
        return self._by_depth[self._depth_start[depth] : self._depth_start[depth + 1]]

    def children(self, ordinal: int) -> Ints:
        below = self.at_depth(int(self.depth[ordinal]) + 1)
        low, high = below.searchsorted(np.array([ordinal, self.end[ordinal]], dtype=np.int32))
        return below[low:high]

    def document_of(self, ordinals: Ints) -> Ints:
        """The index, among the roots, of each element's document."""
        return self.roots.searchsorted(ordinals, "right") - 1

    def find(self, document: int, element_id: int) -> int | None:
        root = int(self.roots[document])
        found = np.flatnonzero(self.ids[root : self.end[root]] == element_id)
        return root + int(found[0]) if len(found) else None

    def extent(self, ordinals: Ints) -> Ints:
        """Where each element ends, counting the siblings that a heading owns."""
        ends = self.end[ordinals]
        is_heading = (self.flags[ordinals] & RANK) > 0
        ends[is_heading] = self.node_end[self.nodes.searchsorted(ordinals[is_heading])]
        return ends

    def nearest_nodes(self, ordinals: Ints) -> Ints:
        """For each element, the index in `nodes` of its nearest outline node, or -1."""
        found = self.nodes.searchsorted(ordinals, "right") - 1
        pending = np.flatnonzero(found >= 0)
        while len(pending):
            pending = pending[self.node_end[found[pending]] <= ordinals[pending]]
            found[pending] = self.node_parent[found[pending]]
            pending = pending[found[pending] >= 0]
        return found

    def nodes_above(self, ordinal: int) -> list[int]:
        """The indexes in `nodes` of all that hold an element, from the nearest up."""
        found: list[int] = []
        node = bisect_right(self.nodes.data, ordinal) - 1
        while node >= 0:
            if found or self.node_end.item(node) > ordinal:
                found.append(node)
            node = self.node_parent.item(node)
        return found

    def tag(self, ordinal: int) -> str:
        return self.names[self.name.item(ordinal)]

    @cached_property
    def places(self) -> Ints:
        """Of each element among its siblings of the same name, from 1."""
        order = self._by_depth.take(self.name.take(self._by_depth).argsort(kind="stable"))
        parents = self.parent.take(order)
        is_first = first_of_runs(parents) | first_of_runs(self.name.take(order)) | (parents < 0)
        firsts = np.flatnonzero(is_first)
        places = np.empty(len(order), dtype=np.int32)
        places[order] = np.arange(1, len(order) + 1) - spread(firsts, firsts, len(order))
        return narrowed(places)

    def path(self, ordinal: int) -> str:
        """Such as `/PLAY[1]/ACT[5]`."""
        parent, name, place, path = self.parent.data, self.name.data, self.places.data, ""
        while ordinal >= 0:
            path, ordinal = f"/{self.names[name[ordinal]]}[{place[ordinal]}]{path}", parent[ordinal]
        return path
