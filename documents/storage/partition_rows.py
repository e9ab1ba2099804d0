"""Partitions in the database: writing them, and finding an element among them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import joined
from core.cache import cache
from core.database import insert_rows, rows, rows_in
from core.errors import NotFoundError
from documents.models import Document, ElementRange, Partition
from documents.storage.field_rows import insert_fields
from documents.storage.languages import language_of
from documents.storage.partition import DecodedPartition, PackedPartition
from documents.storage.skeleton import Skeleton

# Between the positions of a fresh import's partitions: room for edits to split them.
POSITION_GAP = 2**24
LAST_POSITION = 2**62
MAX_ELEMENT = 2**31 - 1
_SELECT = "SELECT id, position, arrays, xml FROM documents_partition WHERE document_id = %s"


class StoredPartition(NamedTuple):
    key: int
    position: int
    partition: DecodedPartition


class NewPartition(NamedTuple):
    key: int
    document: int
    position: int
    packed: PackedPartition


class PackedRow(NamedTuple):
    key: int
    document: int
    floor: int
    arrays: bytes
    xml: bytes

    def unpack(self) -> DecodedPartition:
        return DecodedPartition.unpack(self.arrays, self.xml)


class Place(NamedTuple):
    """A character offset in a partition."""

    stored: StoredPartition
    offset: int


def insert_partitions(partitions: Sequence[NewPartition]) -> None:
    insert_rows(
        Partition,
        ["id", "document_id", "position", "floor", "arrays", "xml"],
        ((*new[:3], new.packed.floor, new.packed.arrays, new.packed.xml) for new in partitions),
    )
    insert_ranges(
        (new.document, *run, new.key) for new in partitions for run in new.packed.id_ranges
    )
    insert_fields((new.document, new.key, *row) for new in partitions for row in new.packed.fields)


def insert_ranges(ranges: Iterable[tuple[int, int, int, int]]) -> None:
    insert_rows(ElementRange, ["document_id", "first", "last", "partition_id"], ranges)


def _stored(row: tuple) -> StoredPartition:
    return StoredPartition(row[0], row[1], DecodedPartition.unpack(row[2], row[3]))


def read_partitions(
    document: int, first: int = 0, last: int = LAST_POSITION, batch: int = 16
) -> Iterator[StoredPartition]:
    """The partitions from one position to another, fetched a few at a time."""
    sql = f"{_SELECT} AND position BETWEEN %s AND %s ORDER BY position LIMIT {batch}"
    while found := rows(sql, [document, first, last]):
        yield from map(_stored, found)
        if len(found) < batch:
            return
        first = found[-1][1] + 1


def partition_before(document: int, position: int) -> StoredPartition | None:
    found = rows(
        f"{_SELECT} AND position < %s ORDER BY position DESC LIMIT 1", [document, position]
    )
    return _stored(found[0]) if found else None


def read_packed(keys: Iterable[int]) -> list[PackedRow]:
    """Those of the partitions that still exist, in the order given."""
    places = {key: place for place, key in enumerate(keys)}
    sql = "SELECT id, document_id, floor, arrays, xml FROM documents_partition WHERE id IN ({})"
    found = (
        PackedRow._make((*row[:3], bytes(row[3]), bytes(row[4]))) for row in rows_in(sql, places)
    )
    return sorted(found, key=lambda row: places[row.key])


def packed_rows(document: int) -> Iterator[PackedRow]:
    """In document order, fetched some at a time."""
    sql = "SELECT id FROM documents_partition WHERE document_id = %s ORDER BY position"
    keys = [key for (key,) in rows(sql, [document])]
    for start in range(0, len(keys), 200):
        yield from read_packed(keys[start : start + 200])


def root_language(document: int) -> str:
    sql = "SELECT id FROM documents_partition WHERE document_id = %s ORDER BY position LIMIT 1"
    [first] = read_packed(key for (key,) in rows(sql, [document]))
    return language_of(DecodedPartition.unpack(first.arrays).flags.item(0))


def no_such_element() -> NotFoundError:
    return NotFoundError(_("There is no such element."))


def find_element(document: int, element_id: int) -> tuple[StoredPartition, int]:
    """The partition in which an element starts, and its index in that partition's arrays."""
    if 0 < element_id <= MAX_ELEMENT:
        holder = (
            "SELECT partition_id FROM documents_elementrange"
            ' WHERE document_id = %s AND "first" <= %s ORDER BY "first" DESC LIMIT 1'
        )
        for row in rows(f"{_SELECT} AND id = ({holder})", [document, document, element_id]):
            stored = _stored(row)
            for index in np.flatnonzero(stored.partition.ids == element_id).tolist():
                return stored, index
    raise no_such_element()


def element_places(document: int, element_id: int) -> tuple[Place, Place]:
    """Where an element starts and where it ends, without reading what lies between."""
    stored, index = find_element(document, element_id)
    start = Place(stored, stored.partition.start.item(index))
    if stop := stored.partition.stop.item(index):
        return start, Place(stored, stop)
    depth = stored.partition.depth.item(index)
    sql = f"{_SELECT} AND position > %s AND floor <= %s ORDER BY position LIMIT 1"
    last = _stored(rows(sql, [document, stored.position, depth])[0])
    return start, Place(last, last.partition.context[depth].stop)


def load_skeleton(document: Document) -> Skeleton:
    return cache.latest(("skeleton", document.pk), document.generation, lambda: _skeleton(document))


def _skeleton(document: Document) -> Skeleton:
    sql = "SELECT arrays FROM documents_partition WHERE document_id = %s ORDER BY position"
    numbers: dict[str, int] = {}
    columns = []
    for (arrays,) in rows(sql, [document.pk]):
        partition = DecodedPartition.unpack(arrays)
        renamed = [numbers.setdefault(name, len(numbers)) for name in partition.names]
        name = np.array(renamed, dtype=np.int32)[partition.name]
        columns.append((partition.ids, partition.depth, partition.flags, name))
    ids, depth, flags, name = map(joined, zip(*columns, strict=True))
    return Skeleton.build(ids, depth, flags, name, list(numbers), [document.is_aligned])


def positions_before(document: int, first: int, position: int) -> Iterator[int]:
    """Backwards from the partition before `position` to the one at `first`."""
    sql = (
        "SELECT position FROM documents_partition WHERE document_id = %s"
        " AND position >= %s AND position < %s ORDER BY position DESC LIMIT 64"
    )
    while found := rows(sql, [document, first, position]):
        yield from (earlier for (earlier,) in found)
        position = found[-1][0]
