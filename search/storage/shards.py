"""Reads shards, and what lies in them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.database import rows, rows_in


class ShardRow(NamedTuple):
    id: int
    collection: int
    generation: int


def read_shards() -> list[ShardRow]:
    sql = "SELECT id, collection_id, generation FROM search_shard ORDER BY id"
    return list(map(ShardRow._make, rows(sql)))


def shard_source(shard: int) -> str:
    """The source of its view files, which go when one of its documents is deleted."""
    return f"shard-{shard}"


def shard_of(document: int) -> int | None:
    found = rows("SELECT shard_id FROM search_placement WHERE document_id = %s", [document])
    return found[0][0] if found else None


def shard_partitions(shard: int) -> Ints:
    """A row for each, in document order: its key and its document's."""
    sql = (
        "SELECT p.id, p.document_id FROM search_placement m"
        " JOIN documents_partition p ON p.document_id = m.document_id"
        " WHERE m.shard_id = %s ORDER BY m.document_id, p.position"
    )
    return np.array(rows(sql, [shard]), dtype=np.int64)


def shard_documents(shard: int) -> Ints:
    """A row for each: its key, its generation, and whether it is aligned."""
    sql = (
        "SELECT d.id, d.generation, d.is_aligned FROM search_placement m"
        " JOIN documents_document d ON d.id = m.document_id WHERE m.shard_id = %s ORDER BY d.id"
    )
    return np.array(rows(sql, [shard]), dtype=np.int64)


def shard_segments(shard: int) -> list[tuple[int, int, bytes, bytes]]:
    """Of each: its id, its first block, its packed partitions and its existence bits."""
    sql = "SELECT id, first_block, partitions, live FROM search_segment WHERE shard_id = %s"
    return rows(f"{sql} ORDER BY first_block", [shard])


def in_document_order(partitions: Iterable[int]) -> list[int]:
    sql = "SELECT document_id, position, id FROM documents_partition WHERE id IN ({})"
    return [key for *_place, key in sorted(rows_in(sql, partitions))]
