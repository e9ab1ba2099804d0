"""The distinct paths of a view, such as /article/body/sec, with their elements and signatures."""

from collections.abc import Sequence

import numpy as np

from core.arrays import (
    EMPTY,
    Ints,
    Mask,
    distinct,
    first_of_runs,
    marked,
    narrowed,
    offsets,
    ranges,
    spread,
)
from documents.storage.skeleton import Skeleton
from search.index.view import View
from search.xpath.axes import on_axis
from search.xpath.signatures import (
    BitSlices,
    Chain,
    name_signatures,
    path_signatures,
    query_signature,
)


class PathTable:
    """The paths are a forest too, numbered in its own document order."""

    def __init__(self, view: View) -> None:
        skeleton = view.skeleton
        path_of, parent, name, bounds = _number_by_depth(skeleton)
        place, size = _preorder(parent, bounds)
        order = place.argsort()
        self.parent = np.where(parent < 0, -1, place[parent])[order]
        self.end = (place + size)[order]
        self.name = name[order]
        self.roots = place[: bounds[1]]
        by_name = self.name.argsort(kind="stable").astype(np.int32)
        starts = self.name[by_name].searchsorted(np.arange(1, len(skeleton.names)))
        self._named = dict(zip(skeleton.names, np.split(by_name, starts), strict=True))
        self.path_of = place.astype(np.min_scalar_type(len(place))).take(path_of)
        documents = narrowed(np.arange(len(skeleton.roots), dtype=np.int32))
        self.document_of = spread(documents, skeleton.roots, len(skeleton))
        self._list_members()

        names = name_signatures(skeleton.names)
        self.slices = BitSlices(
            path_signatures(names[self.name], self.parent, np.split(place, bounds[1:-1]))
        )
        held = np.repeat(self.name, self.document_counts)
        pairs = _distinct_below(
            self._documents * np.int64(len(names)) + held, len(skeleton.roots) * len(names)
        )
        documents, held = np.divmod(pairs, len(names))
        firsts = np.flatnonzero(first_of_runs(documents))
        self.document_signatures = np.bitwise_or.reduceat(names[held], firsts)

    def _list_members(self) -> None:
        self._elements = self.path_of.argsort(kind="stable").astype(np.int32)
        self.element_counts = np.bincount(self.path_of).astype(np.int32)
        self._element_start = offsets(self.element_counts)
        documents = self.document_of.take(self._elements)
        is_first = first_of_runs(documents)
        is_first[self._element_start[:-1]] = True
        firsts = np.flatnonzero(is_first)
        self._documents = documents.take(firsts)
        self._document_start = firsts.searchsorted(self._element_start).astype(np.int32)
        self.document_counts = np.diff(self._document_start)

    def named(self, name: str | None) -> Ints:
        if name is None:
            return np.arange(len(self.name), dtype=np.int32)
        return self._named.get(name, EMPTY)

    def matching(self, chain: Chain) -> Ints:
        """The paths whose signature covers the chain's, less the false hits: those with the names
        in another order, or with other names that set the same bits."""
        candidates = self.named(chain[-1][1])
        if len(chain) == 1 and chain[0][0] != "child":
            return candidates
        candidates = candidates[self.slices.covering(query_signature(chain)).take(candidates)]
        if not len(candidates):
            return candidates
        paths, *lower = [*(self.named(name) for _axis, name in chain[:-1]), candidates]
        if chain[0][0] == "child":
            paths = paths[self.parent[paths] < 0]
        for (axis, _name), below in zip(chain[1:], lower, strict=True):
            paths = below[on_axis(self, axis, paths, below)]
        return paths

    def paths_of(self, elements: Ints) -> Ints:
        return _distinct_below(self.path_of.take(elements), len(self.name)).astype(np.int32)

    def elements(self, paths: Ints) -> Ints:
        counts = self.element_counts[paths]
        if counts.sum() > len(self.path_of) // 8:
            return np.flatnonzero(marked(paths, len(self.name)).take(self.path_of)).astype(np.int32)
        return np.sort(self._elements.take(ranges(self._element_start[paths], counts)))

    def on_paths(self, elements: Ints, paths: Ints) -> Ints:
        if len(paths) == len(self.name):
            return elements
        return elements[marked(paths, len(self.name)).take(self.path_of.take(elements))]

    def documents(self, paths: Ints) -> Mask:
        """Which documents have one of the paths."""
        if len(paths) == len(self.name):
            return np.ones(len(self.document_signatures), dtype=bool)
        entries = ranges(self._document_start[paths], self.document_counts[paths])
        return marked(self._documents.take(entries), len(self.document_signatures))

    def documents_of(self, elements: Ints) -> Mask:
        return marked(self.document_of.take(elements), len(self.document_signatures))


def _distinct_below(values: Ints, bound: int) -> Ints:
    if bound > 16 * len(values):
        return distinct(values)
    return np.flatnonzero(marked(values, bound))


def _number_by_depth(skeleton: Skeleton) -> tuple[Ints, Ints, Ints, list[int]]:
    """Each element's path; each path's parent and name; and where each depth's paths start."""
    width = len(skeleton.names)
    # The extra last entry is what a root's parent, -1, finds.
    path_of = np.full(len(skeleton) + 1, -1, dtype=np.int32)
    keys: list[Ints] = []
    bounds, above = [0], -1
    while len(elements := skeleton.at_depth(len(keys))):
        key = (path_of.take(skeleton.parent.take(elements)) - np.int64(above)) * width
        key += skeleton.name.take(elements)
        bound = (bounds[-1] - above) * width
        used = _distinct_below(key, bound)
        if bound > 16 * len(key):
            path_of[elements] = bounds[-1] + used.searchsorted(key)
        else:
            numbers = np.empty(bound, dtype=np.int32)
            numbers[used] = np.arange(bounds[-1], bounds[-1] + len(used))
            path_of[elements] = numbers.take(key)
        keys.append(used + above * width)
        above = bounds[-1]
        bounds.append(above + len(used))
    parent, name = np.divmod(np.concatenate(keys), width)
    return path_of[:-1], parent.astype(np.int32), name.astype(np.int32), bounds


def _preorder(parent: Ints, bounds: Sequence[int]) -> tuple[Ints, Ints]:
    """The place in document order, and the size, of each node of a breadth-first forest."""
    levels = list(map(slice, bounds, bounds[1:]))
    size = np.ones(len(parent), dtype=np.int32)
    for level in levels[:0:-1]:
        np.add.at(size, parent[level], size[level].copy())
    before = offsets(size)[:-1]
    firsts = np.flatnonzero(first_of_runs(parent))
    place = before - spread(before[firsts], firsts, len(parent))
    for level in levels[1:]:
        place[level] += place[parent[level]] + 1
    return place, size
