"""Gives equal strings equal numbers."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np

from core.arrays import Ints, distinct

# Words are compared as integers: 8 bytes at first, then 4 at a time beside their number so far.
_FIRST_BYTES, _LATER_BYTES = 8, 4
_COMPARED_BYTES = 24
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(_FIRST_BYTES + 1)], dtype=np.uint64)
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio.


class Numbering(defaultdict[str, int]):
    """Numbers strings in the order they are first seen."""

    def __init__(self) -> None:
        super().__init__(count().__next__)

    def of(self, strings: Iterable[str]) -> Ints:
        return np.fromiter(map(self.__getitem__, strings), np.int32)


def number_words(spaced: bytes) -> tuple[list[str], Ints]:
    """A vocabulary, and the place in it of each word of a UTF-8 text with no NUL.

    It makes a string only for each entry, which is several times faster than one for each word.
    A word of more than `_COMPARED_BYTES` gets an entry each time it occurs.
    """
    padded = b" " + spaced + b" " * _FIRST_BYTES
    is_word = np.frombuffer(padded, np.uint8) != ord(" ")
    edges = np.flatnonzero(is_word[1:] != is_word[:-1]) + 1
    starts, lengths = edges[0::2], edges[1::2] - edges[0::2]
    integer_at = np.ndarray(len(spaced) + 2, "<u8", padded, strides=(1,))

    def chunks(words: Ints | slice, skipped: int, size: int) -> Ints:
        mask = _MASKS[: size + 1].take(lengths[words] - skipped, mode="clip")
        return integer_at[starts[words] + skipped] & mask

    taken, number = _ranks(chunks(slice(None), 0, _FIRST_BYTES))
    longer = np.flatnonzero(lengths > _FIRST_BYTES)
    for skipped in range(_FIRST_BYTES, _COMPARED_BYTES, _LATER_BYTES):
        so_far = number[longer].astype(np.uint64) << np.uint64(8 * _LATER_BYTES)
        added, finer = _ranks(so_far | chunks(longer, skipped, _LATER_BYTES))
        number[longer] = taken + finer
        taken += added
        longer = longer[lengths[longer] > skipped + _LATER_BYTES]
    number[longer] = taken + np.arange(len(longer))

    # A number that only longer words had is now unused.
    example = np.full(taken + len(longer), -1)
    example[number] = np.arange(len(number))
    is_used = example >= 0
    low, high = edges.reshape(-1, 2)[example[is_used]].T.tolist()
    vocabulary = [padded[start:stop].decode() for start, stop in zip(low, high, strict=True)]
    return vocabulary, (np.cumsum(is_used, dtype=np.int32) - 1)[number]


def _ranks(values: Ints) -> tuple[int, Ints]:
    """As `np.unique` with its inverse, but through a hash table; only collisions are searched."""
    different = distinct(values)
    bits = (8 * len(different)).bit_length() or 1
    shift = np.uint64(64 - bits)
    table = np.zeros(2**bits, dtype=np.int32)
    table[(different * _SCATTER >> shift).view(np.int64)] = np.arange(len(different))
    ranks = table.take((values * _SCATTER >> shift).view(np.int64))
    collided = np.flatnonzero(different.take(ranks) != values)
    ranks[collided] = different.searchsorted(values[collided])
    return len(different), ranks
