"""Reads the vectors of passages, and which partitions lack them."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from core.database import rows, rows_in


class ModelRow(NamedTuple):
    name: str
    generation: int
    progress: int
    collections: list[int] | None

    def covers(self, collection: int) -> bool:
        return self.collections is None or collection in self.collections


class Pending(NamedTuple):
    collection: int
    document: int
    partition: int


def read_model() -> ModelRow | None:
    sql = "SELECT name, generation, progress, CAST(collections AS TEXT) FROM search_sentencemodel"
    for name, generation, progress, collections in rows(sql):
        return ModelRow(name, generation, progress, collections and json.loads(collections))
    return None


def pending_partitions(model: ModelRow) -> list[Pending]:
    sql = (
        "SELECT s.collection_id, p.document_id, p.id FROM documents_partition p"
        " JOIN search_placement m ON m.document_id = p.document_id"
        " JOIN search_shard s ON s.id = m.shard_id WHERE NOT EXISTS"
        " (SELECT 1 FROM search_embedding e WHERE e.id = p.id AND e.model = %s)"
        " ORDER BY s.id, p.document_id, p.position"
    )
    found = map(Pending._make, rows(sql, [model.generation]))
    return [one for one in found if model.covers(one.collection)]


def read_vectors(model: ModelRow, partitions: Iterable[int]) -> list[tuple[bytes, bytes]]:
    """The keys and the vectors of those that have them."""
    sql = "SELECT keys, vectors FROM search_embedding WHERE model = %s AND id IN ({})"
    return rows_in(sql, partitions, [model.generation])


def read_outdated(model: ModelRow, document: int) -> list[tuple[bytes, bytes]]:
    """The digests and the vectors of the partitions that changes have replaced."""
    sql = (
        "SELECT digests, vectors FROM search_embedding e WHERE model = %s AND document_id = %s"
        " AND NOT EXISTS (SELECT 1 FROM documents_partition p WHERE p.id = e.id)"
    )
    return rows(sql, [model.generation, document])
