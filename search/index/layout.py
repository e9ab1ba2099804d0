"""Which segment holds each live partition of a shard."""

from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from pyroaring import BitMap

from core.arrays import Ints, Mask, among, first_of_runs, gaps, joined, offsets, ranges
from core.errors import InputError
from core.packing import from_steps, unpack_arrays
from search.index.postings import SegmentFile
from search.storage.segment import Columns
from search.storage.shards import shard_segments

COUNTED = ("elements", "runs", "passages", "pieces", "jumps", "positions")
DEAD = np.iinfo(np.int32).min
# By segment: its partitions' "keys", and how many of each of `COUNTED` they have.
Sizes = dict[int, dict[str, Ints]]


class Shifts(NamedTuple):
    """Turns a segment's numbers into the shard's: from each start on, add its shift."""

    starts: Ints
    shifts: Ints  # DEAD where the partition no longer exists.

    def at(self, numbers: Ints) -> Ints:
        """The shift of each."""
        return self.shifts[self.starts.searchsorted(numbers, "right") - 1]

    def apply(self, numbers: Ints) -> Ints:
        """Sorted numbers stay sorted, unless an edit reordered partitions."""
        if len(self.starts) == 1 and self.shifts[0] != DEAD:
            return numbers + self.shifts[0]
        moved = numbers + self.at(numbers)
        return moved[moved >= 0]

    def then(self, other: "Shifts") -> "Shifts":
        """Both, in turn. The other's first start is 0."""
        is_live = self.shifts != DEAD
        shifts = np.where(is_live, self.shifts, 0).astype(np.int64)
        stops = np.append(self.starts[1:], np.iinfo(np.int32).max)
        low = other.starts.searchsorted(self.starts + shifts, "right") - 1
        counts = np.where(is_live, other.starts.searchsorted(stops + shifts) - low, 1).clip(1)
        mine, its = np.arange(len(low)).repeat(counts), ranges(low, counts)
        starts = np.maximum(self.starts[mine], other.starts[its] - shifts[mine])
        is_live = is_live[mine] & (other.shifts[its] != DEAD)
        both = np.where(is_live, shifts[mine] + other.shifts[its], DEAD)
        return Shifts(starts.astype(np.int32), both.astype(np.int32))


class Source(NamedTuple):
    segment: SegmentFile
    positions: Shifts
    elements: Shifts


class DamagedIndexError(InputError):
    status = 409


class Layout:
    def __init__(self, shard: int, order: Ints, known: Sizes) -> None:
        """`order` has the keys of the shard's partitions in document order. `known` has the `sizes`
        of the layout before an edit."""
        stored = shard_segments(shard)
        self.order, self.files = order, [SegmentFile(*row[:2]) for row in stored]
        self._columns: dict[int, Columns] = {}
        self._sizes = [
            known.get(row[0]) or self._sizes_of(at, row[2]) for at, row in enumerate(stored)
        ]
        self.sizes: Sizes = {row[0]: sizes for row, sizes in zip(stored, self._sizes, strict=True)}
        keys = [sizes["keys"] for sizes in self._sizes]
        lives = [np.asarray(BitMap.deserialize(bytes(row[3])).to_array()) for row in stored]
        self._bounds = offsets([len(held) for held in keys])
        slots = np.flatnonzero(joined(list(map(among, keys, lives))))
        slots = slots[np.argsort(joined(keys)[slots])]
        live_keys = joined(keys)[slots]
        if not np.array_equal(live_keys, np.sort(order)):
            cause = _("The index disagrees with the documents. Run “dodi rebuild_index”.")
            raise DamagedIndexError(cause)
        self._slot = slots[live_keys.searchsorted(order)]
        self._counts = {
            counted: joined([sizes[counted] for sizes in self._sizes])[self._slot]
            for counted in COUNTED
        }

    def _sizes_of(self, at: int, partitions: bytes) -> dict[str, Ints]:
        keys = from_steps(unpack_arrays(partitions)[1]["keys"])
        return {"keys": keys} | {name: getattr(self.columns(at), name) for name in COUNTED}

    def columns(self, at: int) -> Columns:
        if at not in self._columns:
            self._columns[at] = self.files[at].columns()
        return self._columns[at]

    def counts(self, counted: str) -> Ints:
        """For each partition in document order."""
        return self._counts[counted]

    def stretches(self, chosen: Mask) -> dict[str, list[tuple[int, slice]]]:
        """The chosen partitions, as ranges of the segments' elements, runs and so on."""
        slots = self._slot[chosen]
        segment = self._bounds.searchsorted(slots, "right") - 1
        first = np.flatnonzero(
            first_of_runs(slots - np.arange(len(slots))) | first_of_runs(segment)
        )
        lows = slots[first] - self._bounds[segment[first]]
        highs = lows + gaps(first, len(slots))
        held = list(zip(segment[first].tolist(), lows.tolist(), highs.tolist(), strict=True))
        found = {}
        for counted in COUNTED[:-1]:
            starts = {at: offsets(self._sizes[at][counted]) for at in set(segment.tolist())}
            found[counted] = [
                (at, slice(starts[at][low], starts[at][high])) for at, low, high in held
            ]
        return found

    def sources(self) -> list[Source]:
        shifts = zip(self._shifts("positions"), self._shifts("elements"), strict=True)
        return [Source(file, *pair) for file, pair in zip(self.files, shifts, strict=True)]

    def _shifts(self, counted: str) -> list[Shifts]:
        target = np.full(self._bounds[-1], -1, dtype=np.int32)
        target[self._slot] = offsets(self.counts(counted))[:-1]
        found = []
        for at, sizes in enumerate(self._sizes):
            starts = offsets(sizes[counted])[:-1]
            mine = target[self._bounds[at] : self._bounds[at + 1]]
            shifts = np.where(mine >= 0, mine - starts, DEAD).astype(np.int32)
            changes = first_of_runs(shifts)
            found.append(Shifts(starts[changes], shifts[changes]))
        return found
