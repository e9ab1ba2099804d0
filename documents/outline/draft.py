"""A document's outline before it is stored, gathered a window at a time."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.arrays import Ints, Mask, joined, offsets, tree_from_depths
from documents.storage.flags import DUMMY, MARKED, NODE, RESTRICTED
from documents.storage.marks import NodeMark
from documents.storage.skeleton import node_extents
from documents.storage.window import Window


class Texts:
    """Strings in one buffer: a list of a million takes several times the memory."""

    def __init__(self) -> None:
        self._bytes, self._starts = bytearray(), array("q", [0])

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: int) -> str:
        return self._bytes[self._starts[index] : self._starts[index + 1]].decode()

    def append(self, text: str) -> None:
        self._bytes += text.encode()
        self._starts.append(len(self._bytes))


@dataclass
class Draft:
    """The real tree in document order, without generated dummies."""

    element: Ints
    depth: Ints
    is_dummy: Mask
    labels: Texts
    codes: Texts
    # The (nid, etid) that the source states for a node, by its index.
    stated: dict[int, tuple[int | None, int | None]]
    kinds: list[str]  # The first is the empty one.
    kind: Ints
    anchors: Texts
    is_restricted: Mask
    abridged: set[int]
    restricted_count: int  # Of marked elements, whether or not they are nodes.


@dataclass
class DraftBuilder:
    fallback_title: str
    _columns: list[tuple[Ints, Ints, Ints]] = field(default_factory=list)
    _labels: Texts = field(default_factory=Texts)
    _codes: Texts = field(default_factory=Texts)
    _stated: dict[int, tuple[int | None, int | None]] = field(default_factory=dict)
    _kinds: dict[str, int] = field(default_factory=lambda: {"": 0})
    _kind: array = field(default_factory=lambda: array("i"))
    _anchors: Texts = field(default_factory=Texts)
    _abridged: set[int] = field(default_factory=set)
    _restricted_count: int = 0

    def add(self, window: Window, marks: Sequence[NodeMark]) -> None:
        markup = window.markup
        low, high = markup.start.searchsorted([window.begin, window.end]).tolist()
        # Only nodes and their ancestors shape the outline; the rest would only take memory.
        nodes_before = offsets((window.flags & NODE) > 0)
        matters = (nodes_before[markup.end] > nodes_before[:-1]) | (markup.stop > window.end)
        kept = low + np.flatnonzero(matters[low:high])
        self._columns.append((window.ids[kept], markup.depth[kept], window.flags[kept]))
        self._restricted_count += int(np.count_nonzero(window.flags[low:high] & MARKED))
        for mark in marks:
            if low <= mark.ordinal < high:
                if mark.is_abridged:
                    self._abridged.add(len(self._labels))
                if mark.nid is not None or mark.etid is not None:
                    self._stated[len(self._labels)] = (mark.nid, mark.etid)
                self._labels.append(
                    mark.label if self._labels else mark.label or self.fallback_title
                )
                self._codes.append(mark.code)
                self._kind.append(self._kinds.setdefault(mark.kind, len(self._kinds)))
                self._anchors.append(mark.anchor)

    def finish(self) -> Draft:
        ids, depth, flags = map(joined, zip(*self._columns, strict=True))
        tree = tree_from_depths(depth)
        nodes, _ends, node_depth = node_extents(flags, tree.parent, tree.end)
        is_dummy = (flags[nodes] & DUMMY) > 0
        is_dummy[0] = False
        return Draft(
            *(ids[nodes], node_depth, is_dummy, self._labels, self._codes, self._stated),
            kinds=list(self._kinds),
            kind=np.array(self._kind, dtype=np.int32),
            anchors=self._anchors,
            is_restricted=(flags[nodes] & RESTRICTED) > 0,
            abridged=self._abridged,
            restricted_count=self._restricted_count,
        )
