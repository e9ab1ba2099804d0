"""The format of a segment: the immutable index of a batch of partitions.

Its blocks are rows with consecutive keys, packed as `core.packing` describes:

- Block 0 has the *directory* (the first key of each later block) as `keys`, and the `Columns`.
- Each later block has sorted keys, and for each key its count and its postings as steps. Postings
  are token positions or elements, both counted from the start of the segment.

Positions run through inline markup and leave a gap before each passage. A *run* is consecutive
positions of one passage that belong to one element. A passage's text is its *pieces*: stretches
of the partition's XML, read without their tags. `documents.text.spans` defines passages and jumps.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Ints, offsets
from core.packing import (
    from_steps,
    pack_arrays,
    pack_text,
    to_steps,
    unpack_arrays,
    unpack_text,
)

BLOCK_KEYS = 256
BLOCK_POSTINGS = 4096
_BETWEEN_KEYS = "\0"
_AS_STEPS = ("ids", "run_owner", "piece_start", "piece_owner", "jump_source", "jump_target")


class PackedSegment(NamedTuple):
    blocks: list[tuple[bytes, bytes]]
    element_count: int


@dataclass
class Columns:
    names: list[str]
    # For each partition: how many of each thing it has.
    elements: Ints
    runs: Ints
    passages: Ints
    pieces: Ints
    jumps: Ints
    positions: Ints
    # For each element.
    ids: Ints
    depth: Ints
    flags: Ints
    name: Ints
    # For each run. An owner that started in an earlier partition is -1 - its depth.
    run_owner: Ints
    run_length: Ints
    run_opens_passage: Ints
    # For each passage: the `Seam` that starts it, and how many pieces it has.
    passage_seam: Ints
    passage_pieces: Ints
    # For each piece: its characters, the seam before it, and the element in which it starts.
    piece_start: Ints
    piece_length: Ints
    piece_seam: Ints
    piece_owner: Ints
    # For each jump, in order: the positions before which it starts and ends, in its partition.
    jump_source: Ints
    jump_target: Ints

    def pack(self) -> bytes:
        arrays = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        return pack_arrays(self.names, arrays | {key: to_steps(arrays[key]) for key in _AS_STEPS})

    @classmethod
    def unpack(cls, blob: bytes) -> Self:
        names, arrays = unpack_arrays(blob)
        return cls(names, **arrays | {key: from_steps(arrays[key]) for key in _AS_STEPS})


def pack_segment(columns: Columns, keys: list[str], counts: Ints, postings: Ints) -> PackedSegment:
    """`keys` are sorted, and `postings` holds the sorted postings of each in turn."""
    starts = offsets(counts)
    steps = to_steps(postings)
    steps[starts[:-1]] = postings[starts[:-1]]
    blocks, directory = [], []
    low = 0
    while low < len(keys):
        fitting = int(starts.searchsorted(starts[low] + BLOCK_POSTINGS, "right")) - 1
        high = max(min(fitting, low + BLOCK_KEYS), low + 1)
        arrays = {"counts": counts[low:high], "steps": steps[starts[low] : starts[high]]}
        blocks.append((pack_keys(keys[low:high]), pack_arrays(None, arrays)))
        directory.append(keys[low])
        low = high
    return PackedSegment([(pack_keys(directory), columns.pack()), *blocks], len(columns.ids))


def pack_keys(keys: list[str]) -> bytes:
    return pack_text(_BETWEEN_KEYS.join(keys))


def unpack_keys(blob: bytes) -> list[str]:
    text = unpack_text(blob)
    return text.split(_BETWEEN_KEYS) if text else []


class PostingsBlock:
    """Unpacks its postings only if they are asked for: often the key is not there."""

    def __init__(self, keys: bytes, content: bytes) -> None:
        self.keys, self._content = unpack_keys(keys), content

    @cached_property
    def _arrays(self) -> tuple[Ints, Ints]:
        arrays = unpack_arrays(self._content)[1]
        return offsets(arrays["counts"]), arrays["steps"]

    def postings(self, index: int) -> Ints:
        starts, steps = self._arrays
        return np.cumsum(steps[starts[index] : starts[index + 1]], dtype=np.int32)
