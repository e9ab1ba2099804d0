"""Partitions' XML as UTF-8, sliced by the offsets in characters that the index has."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, joined
from core.compiled.kernel import Bytes, Int64s, kernel
from core.packing import decompress
from documents.storage.partition_rows import PackedRow

# The offset in bytes is kept for each run of so many characters.
STRIDE = 128


class XmlText(NamedTuple):
    content: Ints
    strides: Ints
    partitions: Ints  # Their sorted keys.
    first_stride: Ints  # Of each.

    @classmethod
    def of(cls, packed: Iterable[PackedRow]) -> "XmlText":
        keys, strides, content = [], [np.zeros(0, np.int64)], bytearray()
        for row in sorted(packed):
            encoded = decompress(row.xml)
            keys.append(row.key)
            strides.append(_strides(np.frombuffer(encoded, np.uint8)) + len(content))
            content += encoded
        firsts = np.cumsum(list(map(len, strides)), dtype=np.int64)
        return cls(
            np.frombuffer(content, np.uint8), joined(strides), np.array(keys, np.int64), firsts
        )

    def between(self, partition: int, start: int, stop: int) -> str:
        strides = self.strides[self.first_stride[place_of(self.partitions, partition)] :]
        low, high = (byte_offset(self.content, strides, character) for character in (start, stop))
        return str(self.content.data[low:high], "utf-8")


@kernel
def place_of(partitions: Int64s, key: int) -> int:
    low, high = 0, len(partitions)
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if partitions[middle] <= key else (low, middle)
    # Another partition's text could be one that is hidden.
    if partitions[low] != key:
        raise LookupError("The partition's XML was not read.")
    return low


@kernel
def _strides(content: Bytes) -> Ints:
    """The end counts as a character."""
    strides, characters = np.empty(len(content) // STRIDE + 2, np.int64), 0
    for at in range(len(content) + 1):
        if at == len(content) or content[at] & 0xC0 != 0x80:
            if characters % STRIDE == 0:
                strides[characters // STRIDE] = at
            characters += 1
    return strides[: (characters - 1) // STRIDE + 1]


@kernel
def character_size(first_byte: int) -> int:
    return 1 if first_byte < 0x80 else 2 + (first_byte >= 0xE0) + (first_byte >= 0xF0)


@kernel
def byte_offset(content: Bytes, strides: Int64s, character: int) -> int:
    at = strides[character // STRIDE]
    for _character in range(character % STRIDE):
        at += character_size(content[at])
    return at
