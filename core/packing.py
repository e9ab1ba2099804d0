"""The binary form of stored text and arrays.

Every blob is one byte of format version, then a Zstandard frame. Text is UTF-8. Arrays are a
32-bit little-endian header length, a JSON header `[facts, [[name, length, width], ...]]`, and
each array as `width` planes of bytes, low byte first: like bytes together compress far better.
"""

import json
import threading
from collections.abc import Container
from typing import Any

import numpy as np
import zstandard

from core.arrays import Ints

FORMAT_VERSION = 1
# What reading a damaged blob, or using damaged arrays, can raise.
DAMAGE = (zstandard.ZstdError, ValueError, LookupError, TypeError)
_local = threading.local()
_to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


def compress(content: bytes) -> bytes:
    # Zstandard contexts are not safe to share between threads.
    if not hasattr(_local, "compressor"):
        _local.compressor = zstandard.ZstdCompressor(level=1, write_checksum=True)
    return bytes([FORMAT_VERSION]) + _local.compressor.compress(content)


def decompress(blob: bytes | memoryview) -> bytes:
    view = memoryview(blob).cast("B")
    if view[0] != FORMAT_VERSION:
        raise ValueError(f"Format version {view[0]} is from a later release of Dodi.")
    if not hasattr(_local, "decompressor"):
        _local.decompressor = zstandard.ZstdDecompressor()
    return _local.decompressor.decompress(view[1:])


def pack_text(text: str) -> bytes:
    return compress(text.encode())


def unpack_text(blob: bytes | memoryview) -> str:
    return decompress(blob).decode()


def pack_arrays(facts: Any, arrays: dict[str, Ints]) -> bytes:
    """Arrays of `uint8` come back as such, and all others as `int32`."""
    layout, planes = [], []
    for name, array in arrays.items():
        width = 1 if array.dtype == np.uint8 else 4
        layout.append([name, len(array), width])
        stored = array if width == 1 else array.astype("<i4").view(np.uint8).reshape(-1, 4).T
        planes.append(stored.tobytes())
    header = _to_json([facts, layout]).encode()
    return compress(b"".join([len(header).to_bytes(4, "little"), header, *planes]))


def unpack_arrays(
    blob: bytes | memoryview, only: Container[str] | None = None
) -> tuple[Any, dict[str, Ints]]:
    content = decompress(blob)
    at = 4 + int.from_bytes(content[:4], "little")
    facts, layout = json.loads(content[4:at].decode())
    arrays = {}
    for name, length, width in layout:
        start, at = at, at + length * width
        if only is not None and name not in only:
            continue
        planes = np.frombuffer(content, np.uint8, length * width, start).reshape(width, length)
        if width == 1:
            arrays[name] = planes[0].copy()
            continue
        interleaved = np.empty((length, 4), dtype=np.uint8)
        for byte in range(4):
            interleaved[:, byte] = planes[byte]
        arrays[name] = interleaved.view("<i4").reshape(length)
    return facts, arrays


def to_steps(values: Ints) -> Ints:
    steps = values.astype(np.int32)
    steps[1:] -= values[:-1].astype(np.int32)
    return steps


def from_steps(steps: Ints) -> Ints:
    return steps.cumsum(dtype=np.int32)
