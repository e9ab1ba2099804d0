"""A partition's XML as UTF-8, sliced by the offsets in characters that the index has."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Bytes, Int64s, kernel

# The offset in bytes is kept for each run of so many characters.
STRIDE = 128


class XmlText(NamedTuple):
    """Other partitions may lie in `content` too."""

    content: Ints
    strides: Ints

    @classmethod
    def of(cls, encoded: bytes) -> "XmlText":
        content = np.frombuffer(encoded, np.uint8)
        return cls(content, _strides(content))

    def between(self, start: int, stop: int) -> str:
        low, high = (byte_offset(*self, character) for character in (start, stop))
        return str(self.content.data[low:high], "utf-8")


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
