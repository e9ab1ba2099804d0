"""Puts a shard's live partitions, from whichever segments hold them, back into document order."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pyroaring import BitMap

from documents.arrays import Ints, first_of_runs, joined, offsets
from documents.cache import cache
from documents.database import rows
from documents.storage.packing import from_steps, unpack_arrays
from documents.storage.skeleton import Skeleton
from search.index.builder import Numbering
from search.index.postings import SegmentFile
from search.index.segment import Columns

DEAD = np.iinfo(np.int32).min


class Shifts(NamedTuple):
    """Turns a segment's numbers into the shard's: from each start on, add its shift."""

    starts: Ints
    shifts: Ints  # DEAD where the partition no longer exists.

    def apply(self, numbers: Ints) -> Ints:
        """Takes sorted numbers. The result is sorted too, unless an edit reordered partitions."""
        if len(self.starts) == 1:
            return numbers + self.shifts[0]
        moved = numbers + self.shifts[self.starts.searchsorted(numbers, "right") - 1]
        return moved[moved >= 0]


class Source(NamedTuple):
    segment: SegmentFile
    positions: Shifts
    elements: Shifts


@dataclass
class Text:
    """Where the words are: runs and passages in document order, as `segment` defines them."""

    run_start: Ints
    run_length: Ints
    run_owner: Ints
    passage_position: Ints
    passage_start: Ints
    passage_length: Ints
    partition_position: Ints
    partition_key: Ints


class Assembly(NamedTuple):
    documents: Ints
    skeleton: Skeleton
    text: Text
    sources: list[Source]


def assemble(shard: int, keep_columns: bool) -> Assembly:
    """`keep_columns` caches the segments' columns, for a shard that is being edited."""
    order = np.array(
        rows(
            "SELECT p.id, p.document_id FROM search_placement m"
            " JOIN documents_partition p ON p.document_id = m.document_id"
            " WHERE m.shard_id = %s ORDER BY m.document_id, p.position",
            [shard],
        ),
        dtype=np.int64,
    )
    aligned = rows(
        "SELECT d.is_aligned FROM search_placement m"
        " JOIN documents_document d ON d.id = m.document_id WHERE m.shard_id = %s ORDER BY d.id",
        [shard],
    )
    layout = _Layout(shard, order[:, 0], keep_columns)
    names = Numbering()
    renamed = [names.of(columns.names) for columns in layout.columns]
    name = joined([renamed[at].take(part) for at, part in layout.parts("name", "elements")])
    skeleton = Skeleton.build(
        layout.gather("ids", "elements"),
        layout.gather("depth", "elements"),
        layout.gather("flags", "elements"),
        name.astype(np.min_scalar_type(len(names))),
        list(names),
        [bool(flag) for (flag,) in aligned],
    )
    documents = order[first_of_runs(order[:, 1]), 1]
    return Assembly(documents, skeleton, _text(layout, skeleton, order[:, 0]), layout.sources())


def _text(layout: "_Layout", skeleton: Skeleton, partitions: Ints) -> Text:
    run_length = layout.gather("run_length", "runs")
    opens = layout.gather("run_opens_passage", "runs")
    run_start = offsets(run_length + opens)[1:] - run_length
    first_element = np.repeat(offsets(layout.counts("elements"))[:-1], layout.counts("runs"))
    local = layout.gather("run_owner", "runs")
    owner = local + first_element
    inherited = np.flatnonzero(local < 0)
    for code in np.unique(local[inherited]).tolist():
        runs = inherited[local[inherited] == code]
        candidates = skeleton.at_depth(-1 - code)
        owner[runs] = candidates[candidates.searchsorted(first_element[runs]) - 1]
    return Text(
        run_start,
        run_length,
        owner,
        run_start[opens.view(bool)],
        layout.gather("passage_start", "passages"),
        layout.gather("passage_length", "passages"),
        offsets(layout.counts("positions"))[:-1],
        partitions,
    )


class _Layout:
    """Which segment holds each partition, in *stretches* that are consecutive in both."""

    def __init__(self, shard: int, order: Ints, keep_columns: bool) -> None:
        sql = "SELECT id, first_block, partitions, live FROM search_segment WHERE shard_id = %s"
        stored = rows(f"{sql} ORDER BY first_block", [shard])
        self.files = [SegmentFile(*row[:2]) for row in stored]
        self.columns: list[Columns] = [
            cache.get(("columns", file.id), file.columns) if keep_columns else file.columns()
            for file in self.files
        ]
        keys = [from_steps(unpack_arrays(row[2])[1]["keys"]) for row in stored]
        lives = [np.array(BitMap.deserialize(bytes(row[3])).to_array()) for row in stored]
        self._bounds = offsets([len(held) for held in keys])
        exists = joined([np.isin(held, live) for held, live in zip(keys, lives, strict=True)])
        slots = np.flatnonzero(exists)
        slots = slots[np.argsort(joined(keys)[slots])]
        live_keys = joined(keys)[slots]
        if not np.array_equal(live_keys, np.sort(order)):
            raise RuntimeError("The index disagrees with the documents. Run `dodi rebuild_index`.")
        self._slot = slots[live_keys.searchsorted(order)]
        segment = self._bounds.searchsorted(self._slot, "right") - 1
        is_start = first_of_runs(self._slot - np.arange(len(order))) | first_of_runs(segment)
        first = np.flatnonzero(is_start)
        lows = self._slot[first] - self._bounds[segment[first]]
        highs = lows + np.diff(first, append=len(order))
        self._stretches = list(zip(segment[first].tolist(), lows, highs, strict=True))

    def _all_counts(self, counted: str) -> Ints:
        return joined([getattr(columns, counted) for columns in self.columns])

    def counts(self, counted: str) -> Ints:
        """For each partition in document order."""
        return self._all_counts(counted)[self._slot]

    def parts(self, column: str, counted: str) -> list[tuple[int, Ints]]:
        starts = [offsets(getattr(columns, counted)) for columns in self.columns]
        return [
            (at, getattr(self.columns[at], column)[starts[at][low] : starts[at][high]])
            for at, low, high in self._stretches
        ]

    def gather(self, column: str, counted: str) -> Ints:
        return np.concatenate([part for _at, part in self.parts(column, counted)])

    def sources(self) -> list[Source]:
        shifts = zip(self._shifts("positions"), self._shifts("elements"), strict=True)
        return [Source(file, *pair) for file, pair in zip(self.files, shifts, strict=True)]

    def _shifts(self, counted: str) -> list[Shifts]:
        target = np.full(self._bounds[-1], -1, dtype=np.int32)
        target[self._slot] = offsets(self.counts(counted))[:-1]
        found = []
        for at, columns in enumerate(self.columns):
            starts = offsets(getattr(columns, counted))[:-1]
            mine = target[self._bounds[at] : self._bounds[at + 1]]
            shifts = np.where(mine >= 0, mine - starts, DEAD).astype(np.int32)
            changes = first_of_runs(shifts)
            found.append(Shifts(starts[changes], shifts[changes]))
        return found
