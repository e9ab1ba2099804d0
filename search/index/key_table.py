"""Collects a segment's keys as slices of bytes, and sorts them without making a string of each."""

from collections.abc import Sequence

import numpy as np

from core.arrays import EMPTY, Ints, first_of_runs, joined, offsets, ranges


class KeyTable:
    """Each key that is added gets a number of its own, even if it was added before."""

    def __init__(self) -> None:
        self._content: list[bytes] = []
        self._columns: list[tuple[Ints, Ints, Ints]] = [(EMPTY, EMPTY, EMPTY)]
        self._size = self._count = 0

    def add(self, keys: Sequence[str]) -> Ints:
        content = "\0".join([*keys, ""]).encode()
        codes = np.frombuffer(content, np.uint8)
        stops = (codes == 0).nonzero()[0]
        starts = np.zeros_like(stops)
        starts[1:] = stops[:-1] + 1
        return self._add(codes.take(starts), content, starts + 1, stops)

    def add_slices(self, kind: str, content: bytes, starts: Ints, stops: Ints) -> Ints:
        """Keys that are the letter `kind`, and then a slice of this UTF-8."""
        return self._add(np.full(len(starts), ord(kind), np.uint8), content, starts, stops)

    def _add(self, kinds: Ints, content: bytes, starts: Ints, stops: Ints) -> Ints:
        self._content.append(content)
        self._columns.append((kinds, starts.astype(np.int64) + self._size, stops - starts))
        self._size, self._count = self._size + len(content), self._count + len(kinds)
        return np.arange(self._count - len(kinds), self._count, dtype=np.int32)

    def sorted(self) -> tuple[list[str], Ints]:
        """The distinct keys in order, and for each number the place of its key among them."""
        content = b"".join([*self._content, bytes(8)])
        kinds, starts, lengths = map(joined, zip(*self._columns, strict=True))
        order, is_first = _sort(content, kinds, starts, lengths)
        place = np.empty(len(order), dtype=np.int64)
        place[order] = is_first.cumsum() - 1
        first = order[is_first]
        # Each with the byte before and the byte after, which become its kind and its end.
        sizes = lengths.take(first) + 2
        listed = np.frombuffer(content, np.uint8).take(ranges(starts.take(first) - 1, sizes))
        bounds = offsets(sizes)
        listed[bounds[:-1]], listed[bounds[1:] - 1] = kinds.take(first), 0
        return listed.tobytes().decode().split("\0")[:-1], place


def _sort(content: bytes, kinds: Ints, starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Their order, and which in that order differ from the one before.

    Keys that are equal so far form a group. Each round sorts integers that have the group's number
    and the next few bytes. No key holds a NUL, so that stands for what is past its end.
    """
    step = (64 - max(len(kinds).bit_length(), 8)) // 8
    masks = np.array([256**step - 256 ** (step - size) for size in range(step + 1)], np.uint64)
    integer_at = np.ndarray(len(content) - 7, ">u8", content, strides=(1,))
    order, is_first = np.arange(len(kinds)), np.ones(len(kinds), dtype=bool)
    places, keys, group = order.copy(), order.copy(), kinds
    while len(places):
        chunk = integer_at[starts] >> np.uint64(64 - 8 * step) & masks.take(lengths, mode="clip")
        chunk |= group.astype(np.uint64) << np.uint64(8 * step)
        by_chunk = chunk.argsort()
        chunk, keys = chunk.take(by_chunk), keys.take(by_chunk)
        opens = first_of_runs(chunk)
        order[places], is_first[places] = keys, opens
        is_settled = chunk.astype(np.uint8) == 0
        is_settled[:-1] |= opens[:-1] & opens[1:]
        is_settled[-1] |= opens[-1]
        left = (~is_settled).nonzero()[0]
        places, keys, group = places.take(left), keys.take(left), opens.cumsum().take(left)
        left = by_chunk.take(left)
        starts, lengths = starts.take(left) + step, lengths.take(left) - step
    return order, is_first
