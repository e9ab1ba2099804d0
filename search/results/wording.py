"""A passage as text, in the readings that matched."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from core.analysis.words import ASCII_WORD
from documents.storage.markup import MARKUP, unescape
from documents.text.display import BREAK, SHOWN_SEAMS
from documents.text.items import Seam
from search.index.keys import TOKEN
from search.index.view import Passage, View
from search.index.xml_text import XmlText
from search.results.marks import Mark


@dataclass
class Swap:
    """Another reading, in place of the positions from `fork` up to `merge`."""

    fork: int
    merge: int
    passage: Passage
    swaps: list["Swap"] = field(default_factory=list)


class Readings:
    """Chooses readings so as to show these marks, of which no two readings of a choice both can."""

    def __init__(self, view: View, marks: Sequence[Mark]) -> None:
        self._view = view
        self.swaps: dict[int, list[Swap]] = {}  # By passage.
        # The marks, with each that is in a chosen reading moved to what that replaces.
        self.marks = marks
        self.passages = self._passages([mark.position for mark in marks])
        if view.has_readings and marks:
            seams = view.text.passage_seam[self.passages]
            if seams.max() >= Seam.READING:
                self._taken = list(marks)
                self.marks = sorted(map(self._place, marks, self.passages))
                self.passages = self._passages([mark.position for mark in self.marks])

    def _passages(self, positions: list[int]) -> list[int]:
        wanted = np.array(positions, dtype=np.int32)
        return (self._view.text.passage_position.searchsorted(wanted, "right") - 1).tolist()

    def _place(self, mark: Mark, index: int) -> Mark:
        while found := self._origin(index):
            host, fork, merge = found
            swaps, passage = self.swaps.setdefault(host, []), self._view.passage(index)
            if not any(swap.passage.position == passage.position for swap in swaps):
                taken = [(one.position, one.position + one.length) for one in self._taken]
                taken += [(swap.fork, max(swap.merge, swap.fork + 1)) for swap in swaps]
                if any(low < max(merge, fork + 1) and fork < high for low, high in taken):
                    break
                swaps.append(Swap(fork, merge, passage, self.swaps.setdefault(index, [])))
            mark, index = Mark(fork, max(merge - fork, 1), mark.group), host
        return mark

    def _origin(self, index: int) -> tuple[int, int, int] | None:
        """For another reading: the passage that it varies, and where it leaves and rejoins it."""
        text = self._view.text
        if text.passage_seam[index] < Seam.READING:
            return None
        start, stop = text.passage_position.item(index), self._view.passage_stop(index)
        partition = text.partition_position.searchsorted(start, "right") - 1
        bounds = np.array([text.partition_position[partition], start, stop], dtype=np.int32)
        low, high, back = text.jump_source.searchsorted(bounds).tolist()
        forks = text.jump_source[low:high][text.jump_target[low:high] == start]
        if not len(forks) or text.jump_source[back : back + 1].tolist() != [stop]:
            return None
        fork, merge = forks.item(0), text.jump_target.item(back)
        host, other = self._passages([fork, merge])
        return (host, fork, merge) if host == other else None


class Wording(NamedTuple):
    text: str
    spans: list[tuple[int, int]]  # Of each token in the text.
    positions: Sequence[int]
    homes: Sequence[int]  # Sorted: each token's position, or the first of those that it replaces.


def passage_text(passage: Passage, xml: XmlText) -> str:
    """Without tags, and with the same tokens as the index found in it."""
    text = "".join(
        [
            SHOWN_SEAMS.get(seam, "") + xml.between(passage.partition, start, start + length)
            for start, length, seam in passage.pieces
        ]
    )
    return unescape(MARKUP.sub("", text) if "<" in text else text)


def read_passage(
    passage: Passage, swaps: Sequence[Swap], xml: XmlText, stop: int | None = None
) -> Wording:
    """With at least the tokens before the position `stop`."""
    text, first = passage_text(passage, xml), passage.position
    most = None if stop is None or swaps else stop - first
    tokens = (ASCII_WORD if text.isascii() else TOKEN).finditer(text)
    spans = list(map(re.Match.span, islice(tokens, most)))
    positions = range(first, first + len(spans))
    wording = Wording(text, spans, positions, positions)
    for swap in sorted(swaps, key=lambda swap: -swap.fork):
        other = read_passage(swap.passage, swap.swaps, xml)
        if other.spans and spans:
            wording = _swapped(wording, swap.fork - first, swap.merge - first, other, swap.fork)
    return wording


def _swapped(wording: Wording, low: int, high: int, other: Wording, home: int) -> Wording:
    text, spans, positions, homes = wording
    begin = other.spans[0][0]
    inserted = other.text[begin : other.spans[-1][1]]
    if low < high:
        start, stop = spans[low][0], spans[high - 1][1]
    else:  # The first reading is hidden.
        start = stop = spans[low - 1][1] if low else 0
        inserted, begin = f" {inserted}{BREAK}", begin - 1
    moved, later = start - begin, len(inserted) - (stop - start)
    return Wording(
        text[:start] + inserted + text[stop:],
        [
            *spans[:low],
            *((one + moved, end + moved) for one, end in other.spans),
            *((one + later, end + later) for one, end in spans[high:]),
        ],
        [*positions[:low], *other.positions, *positions[high:]],
        [*homes[:low], *[home] * len(other.spans), *homes[high:]],
    )
