"""The stem table: a shard's words with their postings decoded, in a file that processes map.

A word's first use is then a binary search and a slice. The table outlives edits: its positions are
shifted to where their partitions now lie, and only the newer segments are read from the database.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, distinct, first_of_runs, joined, offsets, ranges
from core.files.mapped import Arrays
from search.index.assembly import Assembly
from search.index.keys import FORM
from search.index.layout import DEAD, Shifts, Source
from search.index.postings import KeyRange, Postings, read_words

MOST_RECENT = 2000
_LOW_HALF = 2**32 - 1


class StemTable:
    """Each stem's postings are a range of `elements` and `positions`, in the order of elements."""

    def __init__(self, generation: int, arrays: Arrays) -> None:
        self.generation, self.arrays = generation, arrays
        self.elements, self.positions = arrays["elements"], arrays["positions"]
        self.starts, self.documents = arrays["starts"], arrays["documents"]
        self._text, self._key_start = arrays["keys"].data, arrays["key_start"].data
        self._first_key, self._heads = arrays["first_key"].data, arrays["heads"].data
        # Not in the cache, where they would keep the map open after the table has gone.
        self._recent: dict[KeyRange, Postings] = {}

    def postings(self, keys: KeyRange) -> Postings | None:
        """None if the keys are only some of a stem's forms."""
        found = self._recent.get(keys)
        if found is None and (stems := self.stems(keys)) is not None:
            if len(self._recent) >= MOST_RECENT:
                self._recent.clear()
            entries = slice(self.starts.item(stems.start), self.starts.item(stems.stop))
            found = self._recent[keys] = Postings(self.elements[entries], self.positions[entries])
        return found

    def stems(self, keys: KeyRange) -> range | None:
        """The numbers of no stem or of one. None if the keys are only some of a stem's forms."""
        first, last, count = keys.low.encode(), keys.high.encode(), len(self._heads)
        # The heads are searched without a call for each step, and leave few keys to compare.
        low = bisect_left(self._heads, head := _head(first))
        low = bisect_left(
            range(count), first, low, bisect_right(self._heads, head, low), key=self._key
        )
        if low == count or self._key(low) > last:
            return range(0)
        stem = bisect_right(self._first_key, low) - 1
        high = self._first_key[stem + 1]
        if self._first_key[stem] < low or self._key(high - 1) > last:
            return None
        return None if high < count and self._key(high) <= last else range(stem, stem + 1)

    def _key(self, number: int) -> bytes:
        return self._text[self._key_start[number] : self._key_start[number + 1]].tobytes()

    def cover(self, sources: Sequence[Source]) -> "Cover":
        """How it serves a view of any generation, and for any reader."""
        others = {source.segment.id: source for source in sources}
        starts, shifts = [np.zeros(1, np.int64)], [np.full(1, DEAD, np.int64)]
        for segment, low, high, length in self.arrays["segments"].tolist():
            then = Shifts(*self.arrays["shifts"][:, low:high])
            now = others[segment].positions if segment in others else _GONE
            edges = distinct(joined([then.starts, now.starts]))
            edges = edges[edges < length]
            old, new = (one.at(edges).astype(np.int64) for one in (then, now))
            if (new[old == DEAD] != DEAD).any():
                new[:] = DEAD  # The view is older than the table, and has more of this segment.
            else:
                others.pop(segment, None)
            starts.append((edges + old)[old != DEAD])
            shifts.append(np.where(new == DEAD, DEAD, new - old)[old != DEAD])
        order = joined(starts).argsort(kind="stable")
        moves = Shifts(*(joined(column)[order].astype(np.int32) for column in (starts, shifts)))
        sizes = np.diff(moves.starts, append=self.arrays["length"])
        return Cover(moves, list(others.values()), int(sizes[moves.shifts != DEAD].sum()))


def _head(key: bytes) -> int:
    """The eight bytes after its kind, as a number that sorts as they do."""
    return int.from_bytes(key[1:9].ljust(8, b"\0"))


_GONE = Shifts(np.zeros(1, np.int32), np.full(1, DEAD, np.int32))


class Cover(NamedTuple):
    shifts: Shifts  # From the table's positions to the view's.
    others: list[Source]  # The segments that the table knows nothing of.
    position_count: int  # Of those that the view still has.


def tabulate_stems(assembly: Assembly, sources: Sequence[Source]) -> Arrays:
    """Of live partitions only: not even the key of a deleted word is kept."""
    words = [read_words(source.segment) for source in sources]
    held: set[str] = set()
    for source, (keys, counts, positions) in zip(sources, words, strict=True):
        positions += source.positions.at(positions)
        if keys:
            held.update(compress(keys, np.maximum.reduceat(positions, offsets(counts)[:-1]) >= 0))
    ordered = sorted(held)
    prefixes = np.array([key[: key.index(FORM)] for key in ordered], dtype=object)
    opens_stem = first_of_runs(prefixes)
    stem_of = dict(zip(ordered, (np.cumsum(opens_stem) - 1).tolist(), strict=True))

    # A position's rank is its place in the order of elements.
    text, length = assembly.text, assembly.starts["positions"].item(-1)
    runs = text.run_owner.argsort(kind="stable")
    ranked = ranges(text.run_start[runs], text.run_length[runs])
    rank = np.zeros(length, dtype=np.int32)
    rank[ranked] = np.arange(len(ranked), dtype=np.int32)
    parts = []
    while words:
        keys, counts, positions = words.pop()
        stems = np.array([stem_of.get(key, 0) for key in keys], dtype=np.int64)
        is_live = positions >= 0
        parts.append((stems << 32).repeat(counts)[is_live] | rank[positions[is_live]])
    entries = joined(parts)
    del parts
    entries.sort()
    entries = entries[first_of_runs(entries)]
    starts = entries.searchsorted(np.arange(np.count_nonzero(opens_stem) + 1) << 32)
    entries &= _LOW_HALF

    encoded = [key.encode() for key in ordered]
    bounds = offsets([len(source.positions.starts) for source in sources]).tolist()
    segments = [
        (source.segment.id, *some, assembly.sizes[source.segment.id]["positions"].sum())
        for source, some in zip(sources, pairwise(bounds), strict=True)
    ]
    return {
        "keys": np.frombuffer(b"".join(encoded), np.uint8),
        "heads": np.fromiter(map(_head, encoded), np.uint64, len(encoded)),
        "key_start": offsets(list(map(len, encoded))),
        "first_key": np.append(np.flatnonzero(opens_stem), len(ordered)).astype(np.int32),
        "starts": starts.astype(np.int32),
        "elements": _owners(assembly, runs).take(entries),
        "positions": ranked.take(entries),
        "documents": assembly.documents,
        "length": np.array([length]),
        "segments": np.array(segments, dtype=np.int64),
        "shifts": np.concatenate([np.array(source.positions) for source in sources], axis=1),
    }


def _owners(assembly: Assembly, runs: Ints) -> Ints:
    return assembly.text.run_owner[runs].repeat(assembly.text.run_length[runs])
