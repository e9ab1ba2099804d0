"""Reads postings from a segment's blocks."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import EMPTY, Ints, joined, offsets
from core.cache import cache
from core.packing import unpack_arrays
from search.index.keys import ATTRIBUTE, WORD
from search.storage.blocks import block_content, block_keys, block_range, read_blocks
from search.storage.segment import Columns, PostingsBlock, unpack_keys

_LAST = "\U0010ffff"


class KeyRange(NamedTuple):
    """The keys from `low` to `high`, both included."""

    low: str
    high: str

    @classmethod
    def exactly(cls, key: str) -> "KeyRange":
        return cls(key, key)

    @classmethod
    def starting(cls, prefix: str) -> "KeyRange":
        return cls(prefix, prefix + _LAST)


# Word keys sort after all other kinds.
WORD_KEYS, ELEMENT_KEYS = KeyRange.starting(WORD), KeyRange(ATTRIBUTE, WORD)


class SegmentFile(NamedTuple):
    """A stored segment. Its id is random and its blocks never change, so it keys the cache."""

    id: int
    first_block: int

    def columns(self) -> Columns:
        return Columns.unpack(block_content(self.first_block))

    def blocks_of(self, keys: KeyRange) -> range:
        directory = cache.get(("directory", self.id), self._directory)
        first = max(bisect_right(directory, keys.low), 1)
        last = bisect_right(directory, keys.high)
        return range(self.first_block + first, self.first_block + last + 1)

    def _directory(self) -> list[str]:
        return unpack_keys(block_keys(range(self.first_block, self.first_block + 1))[0])


def read_postings(
    wanted: Iterable[tuple[SegmentFile, Collection[KeyRange]]],
) -> Iterator[tuple[SegmentFile, KeyRange, Ints]]:
    """The postings of each key in each range, in as few trips to the database as can be."""
    needs: dict[int, list[tuple[SegmentFile, KeyRange]]] = {}
    for segment, ranges in wanted:
        for keys in ranges:
            for block_id in segment.blocks_of(keys):
                needs.setdefault(block_id, []).append((segment, keys))
    for block_id, *packed in read_blocks(needs):
        block = PostingsBlock(*packed)
        for segment, keys in needs[block_id]:
            low, high = bisect_left(block.keys, keys.low), bisect_right(block.keys, keys.high)
            for index in range(low, high):
                yield segment, keys, block.postings(index)


def read_range(segment: SegmentFile, keys: KeyRange) -> Iterator[tuple[str, Ints]]:
    """Each key in the range, with its postings."""
    for _block_id, *packed in read_blocks(segment.blocks_of(keys)):
        block = PostingsBlock(*packed)
        for index in range(bisect_left(block.keys, keys.low), bisect_right(block.keys, keys.high)):
            yield block.keys[index], block.postings(index)


def read_keys(segment: SegmentFile, wanted: KeyRange) -> tuple[list[str], Ints, Ints]:
    """Every key in the range with its count, and the postings of each in turn."""
    keys: list[str] = []
    counts, postings = [], []
    for packed_keys, content in block_range(segment.blocks_of(wanted)):
        held = unpack_keys(packed_keys)
        low, high = bisect_left(held, wanted.low), bisect_right(held, wanted.high)
        if low < high:
            arrays = unpack_arrays(content)[1]
            counts.append(arrays["counts"][low:high].astype(np.int32))
            starts, first = offsets(counts[-1]), int(arrays["counts"][:low].sum())
            steps = arrays["steps"][first : first + starts[-1]]
            sums = np.append(0, np.cumsum(steps, dtype=np.int64))
            postings.append((sums[1:] - sums[starts[:-1]].repeat(counts[-1])).astype(np.int32))
            keys += held[low:high]
    return keys, joined(counts), joined(postings)


class Impacts(NamedTuple):
    """Of several words in turn, as `impacts` defines them."""

    holders: Ints  # For each word, how many elements own it.
    first: Ints  # Where each word starts in the other arrays, and last where they end.
    document: Ints  # Its index among the view's.
    best: Ints
    spread: Ints  # Its worth in a hit that has many of the blocks.
    signature: Ints  # One of 64 bits for each strong block.


@dataclass(eq=False)
class Postings:
    """Where a key occurs. Only a word has positions."""

    elements: Ints  # Sorted; an element is there once for each position that it owns.
    positions: Ints  # In the order of `elements`.
    stem: tuple[Impacts, int] | None = None  # If a stem table has them: its impacts, and which.

    @property
    def is_found(self) -> bool:
        return len(self.elements) > 0


NO_POSTINGS = Postings(EMPTY, EMPTY)
