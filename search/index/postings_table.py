"""A shard's keys with their postings decoded, in a file that processes map.

A key's first use is then a binary search and a slice. The table outlives edits: its numbers are
shifted to where their partitions now lie, and only the newer segments are read from the database.
"""

from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from core.arrays import EMPTY, Ints, distinct, joined
from core.compiled.kernel import Bytes, Int32s, Int64s, kernel
from core.files.mapped import Arrays
from search.index.layout import DEAD, Shifts, Source
from search.index.postings import Impacts, KeyRange, Postings

MOST_RECENT = 2000


class PostingsTable:
    """The forms of a stem share one *entry*, and any other key has its own. An entry's postings
    are a range of `elements` and, for words, of `positions`, in the order of elements."""

    def __init__(self, generation: int, arrays: Arrays) -> None:
        self.generation, self.arrays, self.documents = generation, arrays, arrays["documents"]
        self.numbering = "positions" if "positions" in arrays else "elements"
        self._elements, self._positions = arrays["elements"], arrays.get("positions", EMPTY)
        self._keys = itemgetter("heads", "keys", "key_start", "first_key", "starts")(arrays)
        self._impacts = (
            Impacts(*map(arrays.__getitem__, Impacts._fields)) if "best" in arrays else None
        )
        # Not in the cache, where they would keep the map open after the table has gone.
        self._recent: dict[KeyRange, Postings] = {}

    def postings(self, keys: KeyRange) -> Postings | None:
        """None if the keys are not those of one entry, or of none."""
        if found := self._recent.get(keys):
            return found
        entry, low, high = _entry(*self._keys + _encoded(keys))
        if low > high:
            return None
        if len(self._recent) >= MOST_RECENT:
            self._recent.clear()
        stem = (self._impacts, entry) if self._impacts and low < high else None
        found = self._recent[keys] = Postings(
            self._elements[low:high], self._positions[low:high], stem
        )
        return found

    def cover(self, sources: Sequence[Source]) -> "Cover":
        """How it serves a view of any generation, and for any reader."""
        others = {source.segment.id: source for source in sources}
        starts, shifts = [np.zeros(1, np.int64)], [np.full(1, DEAD, np.int64)]
        for segment, low, high, length in self.arrays["segments"].tolist():
            then = Shifts(*self.arrays["shifts"][:, low:high])
            now = getattr(others[segment], self.numbering) if segment in others else _GONE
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


_GONE = Shifts(np.zeros(1, np.int32), np.full(1, DEAD, np.int32))


class Cover(NamedTuple):
    shifts: Shifts  # From the table's numbers to the shard's.
    others: list[Source]  # The segments that the table knows nothing of.
    size: int  # How many of its numbers the shard still has.


def head_of(key: bytes) -> int:
    """Its first bytes, as a number that sorts as they do."""
    return int.from_bytes(key[:8].ljust(8, b"\0")) >> 1


@lru_cache(maxsize=256)  # Each shard asks in turn.
def _encoded(keys: KeyRange) -> tuple[int, Ints, Ints]:
    low, high = keys.low.encode(), keys.high.encode()
    return head_of(low), np.frombuffer(low, np.uint8), np.frombuffer(high, np.uint8)


@kernel
def _compared(keys: Bytes, key_start: Int32s, key: int, other: Bytes) -> int:
    """Below 0 if the key of this number comes first, and 0 if they are equal."""
    start, length = key_start[key], key_start[key + 1] - key_start[key]
    for at in range(min(length, len(other))):
        if keys[start + at] != other[at]:
            return 1 if keys[start + at] > other[at] else -1
    return length - len(other)


@kernel
def _entry(
    heads: Int64s,
    keys: Bytes,
    key_start: Int32s,
    first_key: Int32s,
    starts: Int32s,
    head: int,
    low: Bytes,
    high: Bytes,
) -> tuple[int, int, int]:
    """Of the keys from `low` to `high`, and its range of postings: reversed if they are none."""
    entry, stop = 0, len(heads)
    while entry < stop:
        middle = (entry + stop) >> 1
        order = heads[middle] - head
        if order == 0:
            order = _compared(keys, key_start, first_key[middle], low)
        entry, stop = (middle + 1, stop) if order < 0 else (entry, middle)
    if entry and _compared(keys, key_start, first_key[entry] - 1, low) >= 0:
        return 0, 1, 0
    if entry == len(heads) or _compared(keys, key_start, first_key[entry], high) > 0:
        return 0, 0, 0
    following = first_key[entry + 1]
    if _compared(keys, key_start, following - 1, high) > 0:
        return 0, 1, 0
    if entry + 1 < len(heads) and _compared(keys, key_start, following, high) <= 0:
        return 0, 1, 0
    return entry, starts[entry], starts[entry + 1]
