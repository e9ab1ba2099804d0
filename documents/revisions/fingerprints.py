"""A version of a document as a few numbers for each element. Its text and hashes wait on disk."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import IO, Any, NamedTuple

import numpy as np

from core.arrays import Ints, tree_from_depths
from documents.revisions.shelf import Shelf
from documents.storage.markup import Markup, Tag, unescape

# Attributes by which a source tells its parts apart, the surest first.
STATED_IDS = ("xml:id", "id", "eId", "nid", "code")
_NUMBERING = re.compile(r"(\d+|_[a-z])\Z")
_DEPTH_WEIGHT = np.uint64(0x9E3779B97F4A7C15)


class Stretch(NamedTuple):
    """It starts with the start tags of what the one before left open, and counts up to `end`."""

    markup: Markup
    end: int


class Fingerprints:
    """Arrays in document order. The hashes hold only within one process.

    `family` is the element's name without a final number or `_b`: `c02` moved up is `c01`.
    `own` is its start tag with its own text, and `exact` that of its whole subtree.
    `wording` is the subtree's text alone, `lead` the first piece of it, and `stated` the source's
    id. Each of these three includes the family, and is 0 where there is none.
    """

    # A comparison needs one of these at a time, so each is read when it is asked for.
    name = property(lambda self: self._shelf.read("name"))  # An index into `names`.
    family = property(lambda self: self._shelf.read("family"))
    stated = property(lambda self: self._shelf.read("stated"))
    lead = property(lambda self: self._shelf.read("whole lead"))
    wording = property(lambda self: self._shelf.read("wording"))
    own = property(lambda self: self._shelf.read("own"))
    exact = property(lambda self: self._shelf.read("exact"))

    def __init__(self, stretches: Iterable[Stretch], text_file: IO[bytes], shelf: Shelf) -> None:
        self._file, self._shelf = text_file, shelf
        self.names: list[str] = []
        columns = _Columns(self.names, text_file, shelf)
        for stretch in stretches:
            columns.add(stretch)
        del stretch
        self.depth = columns.take("depth")
        self.parent, self.end = tree_from_depths(self.depth)[:2]
        # Wide enough for the sum of two lengths.
        offset: Any = np.int32 if text_file.tell() < 2**30 else np.int64
        self.start: Ints = columns.take("start").astype(offset)
        self.stop: Ints = columns.take("stop").astype(offset)
        is_worded = self.stop > self.start
        shelf.append("whole lead", (columns.take("lead") + self.family) * is_worded)
        shelf.append("wording", (self._summed(columns.take("said")) + self.family) * is_worded)
        shelf.append("own", _mixed(columns.take("said") + columns.take("tag")))
        # Each element is weighted by its place and depth below the top of the subtree.
        exact = self._summed(self.own * self._weights())
        exact -= self._summed(self.own) * (self._weights() - np.uint64(1))
        shelf.append("exact", exact)

    def __len__(self) -> int:
        return len(self.depth)

    def _weights(self) -> Ints:
        return np.arange(len(self), dtype=np.uint64) + self.depth * _DEPTH_WEIGHT

    def _summed(self, values: Ints) -> Ints:
        """Over each subtree. It uses `values` up."""
        through = np.cumsum(values, out=values)
        summed = through[self.end - 1]
        summed[1:] -= through[:-1]
        return summed

    def length(self, ordinals: Ints) -> Ints:
        """Of their text, in bytes."""
        return self.stop[ordinals] - self.start[ordinals]

    def text(self, ordinal: int, most_bytes: int) -> str:
        start = self.start.item(ordinal)
        self._file.seek(start)
        content = self._file.read(min(self.stop.item(ordinal) - start, most_bytes))
        return unescape(content.decode(errors="ignore").strip())

    def tags(self, ordinals: Ints) -> list[str]:
        return [self.names[number] for number in self.name[ordinals].tolist()]


class _Columns:
    def __init__(self, names: list[str], text_file: IO[bytes], shelf: Shelf) -> None:
        self._names, self._file, self._shelf = names, text_file, shelf
        self._numbers: dict[str, int] = {}
        self._written = self._count = 0
        # By ordinal, the values of each element that outlasted its stretch, as they are by now.
        self._late: dict[int, dict[str, Ints]] = {}
        self._open: list[int] = []

    def take(self, name: str) -> Ints:
        column = self._shelf.read(name)
        for ordinal, values in self._late.items():
            column[ordinal] = values[name][0]
        return column

    def add(self, stretch: Stretch) -> None:
        markup = stretch.markup
        events = markup.event_start.searchsorted(stretch.end)
        texts = [" ".join(text.split()) if text else "" for text in markup.texts[:events]]
        texts += [""] * (len(markup.texts) - events)
        pieces = [f"{text} ".encode() if text else b"" for text in texts]
        place = np.zeros(len(pieces) + 1, dtype=np.int64)
        np.cumsum(np.fromiter(map(len, pieces), np.int64, len(pieces)), out=place[1:])
        place += self._written
        self._written += self._file.write(b"".join(pieces))

        worded = np.flatnonzero(np.diff(place))
        hashes = _hashes(filter(None, texts))
        said = np.zeros(len(markup.depth), dtype=np.uint64)
        np.add.at(said, markup.text_owner[worded], hashes)
        lead = np.append(hashes, np.uint64(0))[worded.searchsorted(markup.open_event)]
        stop = place[markup.close_event]

        borrowed, count = len(self._open), int(markup.start.searchsorted(stretch.end))
        for at, late in enumerate(map(self._late.__getitem__, self._open)):
            if late["stop"] == late["start"]:
                late["lead"][:] = lead[at]
            late["said"] += said[at]
            late["stop"][:] = stop[at]
        for name in markup.names:
            if self._numbers.setdefault(name, len(self._names)) == len(self._names):
                self._names.append(name)
        numbers = np.array([self._numbers[name] for name in markup.names], dtype=np.int32)
        tags = _hashes(number for tag in markup.tags for number in _tag_hashes(tag))
        tag, family, stated = tags.reshape(-1, 3).T[:, markup.element_tag]
        found = {
            "depth": markup.depth.astype(np.uint8),
            "name": numbers[markup.name],
            "tag": tag,
            "family": family.astype(np.uint32),
            "stated": stated,
            "said": said,
            "lead": lead,
            "start": place[markup.open_event],
            "stop": stop,
        }
        for name, column in found.items():
            self._shelf.append(name, column[borrowed:count])
        still_open = np.flatnonzero(markup.stop[:count] > stretch.end).tolist()
        self._open = [
            self._open[at] if at < borrowed else self._count + at - borrowed for at in still_open
        ]
        for at, ordinal in zip(still_open, self._open, strict=True):
            if at >= borrowed:
                self._late[ordinal] = {name: column[[at]] for name, column in found.items()}
        self._count += count - borrowed


@lru_cache(maxsize=4_000)
def _tag_hashes(tag: Tag) -> tuple[int, int, int]:
    family, attributes = _NUMBERING.sub("", tag.name), dict(tag.attributes)
    stated = next(filter(None, map(attributes.get, STATED_IDS)), None)
    whole = (tag.qualified_name, *sorted(tag.attributes))
    return hash(whole), hash(family), hash((family, stated)) if stated else 0


def _hashes(values: Iterator[object]) -> Ints:
    return np.fromiter(map(hash, values), np.int64).view(np.uint64)


def _mixed(values: Ints) -> Ints:
    """Not linear, so that a text that passes to another element changes the sums."""
    values ^= values >> np.uint64(31)
    values *= _DEPTH_WEIGHT
    return values
