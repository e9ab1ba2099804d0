"""Superimposed bit signatures of names, paths and documents. A signature is a row of words."""

import hashlib
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from core.arrays import Ints, Mask

# A journal article has about 100 names, which set under half of the bits.
WIDTH = 512
BITS_PER_NAME = 3

# Downward axes from the document, each with a local name or None for any.
Chain = tuple[tuple[str, str | None], ...]


@lru_cache(maxsize=20_000)
def name_signature(name: str) -> bytes:
    digest = hashlib.blake2b(name.encode(), digest_size=2 * BITS_PER_NAME).digest()
    bits = np.zeros(WIDTH, dtype=bool)
    bits[np.frombuffer(digest, dtype="<u2") % WIDTH] = True
    return np.packbits(bits).tobytes()


def name_signatures(names: Iterable[str]) -> Ints:
    return np.frombuffer(b"".join(map(name_signature, names)), np.uint64).reshape(-1, WIDTH // 64)


@lru_cache(maxsize=1024)
def query_signature(chain: Chain) -> Ints:
    names = (name for _axis, name in chain if name is not None)
    return np.bitwise_or.reduce(name_signatures(names), axis=0)


def path_signatures(own: Ints, parent: Ints, levels: Sequence[Ints]) -> Ints:
    """`own` is the signature of each path's last name; `levels` has the paths of each depth."""
    signatures = own.copy()
    for paths in levels[1:]:
        signatures[paths] |= signatures[parent[paths]]
    return signatures


def covering(signatures: Ints, query: Ints) -> Mask:
    # Along the rows, a reduction would take five times as long.
    return np.bitwise_or.reduce(np.bitwise_and(~signatures.T, query[:, None], order="C")) == 0


class BitSlices:
    """Signatures transposed: one row for each bit, in which each path has a bit."""

    def __init__(self, signatures: Ints) -> None:
        self._count = len(signatures)
        columns = np.ascontiguousarray(signatures.view(np.uint8).T)
        rows = [np.packbits(columns & np.uint8(128 >> bit), axis=1) for bit in range(8)]
        self._rows = np.stack(rows, axis=1).reshape(8 * len(columns), -1)

    def covering(self, query: Ints) -> Mask:
        rows = self._rows[np.flatnonzero(np.unpackbits(query.view(np.uint8)))]
        return np.unpackbits(np.bitwise_and.reduce(rows, axis=0), count=self._count).view(bool)
