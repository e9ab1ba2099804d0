"""The vectors of the passages that one reader may see in a shard."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, among
from core.cache import cache
from search.index.view import View
from search.meaning.encoder import Vector
from search.meaning.passages import passages_of
from search.storage.embeddings import ModelRow, read_vectors


class Vectors(NamedTuple):
    owner: Ints  # Sorted.
    tokens: Ints
    values: Ints  # A row of bytes for each passage.
    signs: Ints  # A column for each passage: a bit for each of its values, in 64-bit words.
    is_complete: bool

    def distances(self, vector: Vector) -> Ints:
        """In how many signs each differs. This is near the angle, at a fiftieth of its cost."""
        total = np.zeros(len(self.owner), dtype=np.uint16)
        for row, word in zip(self.signs, _signs(vector[None])[:, 0], strict=False):
            total += np.bitwise_count(row ^ word)
        return total

    def directions(self, rows: Ints) -> Vector:
        return of_length_one(self.values[rows].astype(np.float32))


def of_length_one(rows: Vector) -> Vector:
    return rows / np.maximum(np.sqrt(np.einsum("...i,...i", rows, rows)), 1e-9)[..., None]


def vectors_of(view: View, model: ModelRow) -> Vectors:
    slot, generation = view.key
    key, state = ("vectors", slot), (generation, model.generation)
    held = cache.find(key)
    if held and held[0][0] == state and held[1].is_complete:
        return held[1]
    return cache.latest(key, (state, model.progress), lambda: _read(view, model))


def _read(view: View, model: ModelRow) -> Vectors:
    passages = passages_of(view)
    partitions = np.unique(passages.partition).tolist()
    stored = read_vectors(model, partitions)
    keys = np.frombuffer(b"".join(keys for keys, _values in stored), dtype="<u8")
    values = np.frombuffer(b"".join(values for _keys, values in stored), dtype=np.int8)
    order = keys.argsort()
    some = np.flatnonzero(among(passages.key, keys[order]))
    some = some[passages.owner[some].argsort(kind="stable")]
    values = values.reshape(len(keys), len(values) // max(len(keys), 1))
    values = values[order[keys[order].searchsorted(passages.key[some])]]
    is_complete = len(stored) == len(partitions)
    return Vectors(passages.owner[some], passages.tokens[some], values, _signs(values), is_complete)


def _signs(values: Ints) -> Ints:
    bits = np.packbits(values > 0, axis=1)
    return np.ascontiguousarray(np.pad(bits, ((0, 0), (0, -bits.shape[1] % 8))).view(np.uint64).T)
