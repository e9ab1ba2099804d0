"""Reads the blocks of segments."""

from collections.abc import Iterable, Iterator

from core.database import batches, rows, rows_in


def block_keys(blocks: range) -> list[bytes]:
    sql = "SELECT keys FROM search_block WHERE id >= %s AND id < %s ORDER BY id"
    return [keys for (keys,) in rows(sql, [blocks.start, blocks.stop])]


def block_content(block: int) -> bytes:
    return rows("SELECT content FROM search_block WHERE id = %s", [block])[0][0]


def block_range(blocks: range) -> list[tuple[bytes, bytes]]:
    """The keys and the content of each."""
    sql = "SELECT keys, content FROM search_block WHERE id >= %s AND id < %s ORDER BY id"
    return rows(sql, [blocks.start, blocks.stop])


def read_blocks(blocks: Iterable[int]) -> Iterator[tuple[int, bytes, bytes]]:
    """The id, the keys and the content of each, in any order."""
    for some in batches(blocks):
        yield from rows_in("SELECT id, keys, content FROM search_block WHERE id IN ({})", some)
