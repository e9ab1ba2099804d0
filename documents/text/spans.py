"""A window's text in the order in which it reads.

A *passage* is what a phrase runs through. That of a block has the first reading of each choice,
and leaves out asides. Each aside and each other reading is a passage of its own, after it. A *jump*
says where else the text may go on: into another reading and back, or past an optional part.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from core.analysis.words import WORD_CHARACTER
from core.arrays import EMPTY, Ints, covered
from documents.storage.markup import Markup, unescape
from documents.storage.roles import Role
from documents.text.events import Events
from documents.text.flow import FlowReader
from documents.text.items import Choice, Item, Seam, Span, is_syllable
from documents.text.readings import whole_words
from documents.text.verse import broken_words, jumps_past_halves, with_whole_words

_WORD_CHARACTER = re.compile(WORD_CHARACTER)


@dataclass
class Spans:
    """The fields of `Span` as columns, each span with the seam before it."""

    texts: list[str]
    seam: Ints
    owner: Ints
    start: Ints
    lead: Ints
    length: Ints
    event: Ints  # Sorted: its own, or the first of the text that it was read with.
    jumps: Ints  # Pairs of places. Place i is the end of span i - 1.


def read_spans(markup: Markup, flags: Ints, cuts: Ints = EMPTY) -> Spans:
    """Where the text is plain, each event is a span."""
    events = Events(markup, flags, cuts)
    marks = np.flatnonzero(events.role == Role.MARK)
    skips = np.stack([markup.open_event[marks], markup.close_event[marks]], axis=1)
    columns = [
        *(events.seam, markup.text_owner, markup.event_end),
        *(markup.event_start[:-1], markup.text_length),
    ]
    broken = broken_words(events, flags, cuts)
    halves = [event for word in broken for event in word.events]
    lows, highs = events.involved(halves)
    if not len(lows):
        return Spans(markup.texts, *columns, np.arange(len(markup.texts)), skips)  # type: ignore[call-arg]

    count = len(markup.texts)
    rows = _Rows()
    origin: list[int] = []
    for low, high in zip(lows.tolist(), highs.tolist(), strict=True):
        items = FlowReader(events, low, high).read()
        if broken:
            first, last = bisect_left(halves, low), bisect_left(halves, high)
            items = with_whole_words(items, broken[first // 2 : (last + 1) // 2])
        rows.add_flow(items, events, low)
        origin += [low] * (len(rows.spans) - len(origin))
    if broken:
        rows.jumps += jumps_past_halves(rows.spans, broken)
    is_plain = covered(lows, highs, count) == 0
    plain = np.flatnonzero(is_plain)
    event = np.append(plain, origin)
    order = np.append(plain, np.arange(count, count + len(origin)))[event.argsort(kind="stable")]
    place = np.empty(count + len(origin), dtype=np.int32)
    place[order] = np.arange(len(order))

    texts, *numbers = zip(*rows.spans, strict=True)
    added = [rows.seams, *numbers, list(map(len, texts))]
    merged = [
        np.append(column, np.array(more, column.dtype))[order]
        for column, more in zip(columns, added, strict=True)
    ]
    jumps = np.array(rows.jumps, dtype=np.int32).reshape(-1, 2)
    jumps = np.concatenate([place[skips[is_plain[skips[:, 0]]]], place[count + jumps - 1] + 1])
    every = [*markup.texts, *texts]
    return Spans(list(map(every.__getitem__, order.tolist())), *merged, np.sort(event), jumps)  # type: ignore[call-arg]


class _Rows:
    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.seams: list[Seam] = []
        self.jumps: list[tuple[int, int]] = []
        self._seam = Seam.TOUCH
        self._others: list[tuple[list[Item], int, int]] = []

    def add_flow(self, items: list[Item], events: Events, low: int) -> None:
        markup = events.markup
        start = markup.event_end.item(low)
        self._blank = Span("", max(markup.text_owner.item(low), 0), start, start)
        self._first = len(self.spans)
        self._add(whole_words(items))
        for reading, fork, merge in self._others:  # Which grows with the choices inside them.
            before = next(
                (one for at in range(fork - 1, -1, -1) if (one := self.spans[at].text)), " "
            )
            self._add([Seam.CONTINUED_READING if is_syllable(before[-1]) else Seam.READING])
            self.jumps.append((fork, len(self.spans)))
            self._add(reading)
            self.jumps.append((len(self.spans), merge))
        self._others.clear()

    def _add(self, items: list[Item]) -> None:
        for item in items:
            if isinstance(item, Span):
                if len(self.spans) > self._first + 1 and self.seams[-1] is Seam.LINE:
                    self.spans[-1] = self._blank._replace(owner=item.owner)
                self.spans.append(item)
                self.seams.append(self._seam)
                self._seam = Seam.TOUCH
            elif isinstance(item, Choice):
                self._add_choice(item)
            elif item < Seam.BLOCK:
                self._seam = max(self._seam, item)
            else:
                self.spans.append(self._blank)
                self.seams.append(item)
                self._seam = Seam.TOUCH

    def _add_choice(self, choice: Choice) -> None:
        worded = [reading for reading in choice.readings if _has_words(reading)]
        fork = len(self.spans)
        self._add((worded or choice.readings)[0])
        self._others += [(reading, fork, len(self.spans)) for reading in worded[1:]]
        if 0 < len(worded) < len(choice.readings):
            self.jumps.append((fork, len(self.spans)))


def _has_words(items: list[Item]) -> bool:
    for item in items:
        if isinstance(item, Span) and _WORD_CHARACTER.search(unescape(item.text)):
            return True
        if isinstance(item, Choice) and any(map(_has_words, item.readings)):
            return True
    return False
