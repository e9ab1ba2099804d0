"""Field values in the database."""

import json
from collections.abc import Collection, Iterable
from typing import NamedTuple

import orjson

from core.database import insert_rows, rows, rows_in
from documents.models import FieldSet

_SELECT = (
    "SELECT f.document_id, f.element, f.content FROM documents_fieldset f"
    " JOIN documents_partition p ON p.id = f.partition_id WHERE f.document_id"
)
# The subjects that curators have accepted, which lie beside the XML.
_ACCEPTED = (
    "SELECT document_id, element, label FROM documents_subjectdecision"
    " WHERE is_accepted AND document_id"
)
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Value(NamedTuple):
    name: str
    text: str
    tier: int  # Of a node's values with one name, only those of the lowest tier count.
    # The ids of the elements that it was read from; negative where their content was read too.
    sources: list[int]


# By document and the node's element. Each value is a plain list, in the order of `Value`.
StoredValues = dict[tuple[int, int], list[list]]


def pack_fields(fields: dict[int, list[Value]]) -> list[tuple[int, str]]:
    return [(element, _encode(values)) for element, values in fields.items()]


def insert_fields(sets: Iterable[tuple[int, int, int, str]]) -> None:
    insert_rows(FieldSet, ["document_id", "partition_id", "element", "content"], sets)


def read_documents_values(documents: Iterable[int]) -> StoredValues:
    keys = list(documents)
    stated = rows_in(f"{_SELECT} IN ({{}}) ORDER BY p.position", keys)
    return _gathered(stated, rows_in(f"{_ACCEPTED} IN ({{}}) ORDER BY id", keys))


def read_nodes_values(document: int, elements: Collection[int]) -> StoredValues:
    listed = ",".join(f"{element:d}" for element in elements) or "NULL"
    sql = f"{_SELECT} = %s AND f.element IN ({listed}) ORDER BY p.position"
    accepted = f"{_ACCEPTED} = %s AND element IN ({listed}) ORDER BY id"
    return _gathered(rows(sql, [document]), rows(accepted, [document]))


def _gathered(found: Iterable[tuple], accepted: Iterable[tuple]) -> StoredValues:
    sets = list(found)
    gathered: StoredValues = {}
    # One call decodes them all several times faster than a call for each.
    decoded = orjson.loads(f"[{','.join(row[2] for row in sets)}]")
    for row, values in zip(sets, decoded, strict=True):
        gathered.setdefault((row[0], row[1]), []).extend(values)
    for document, element, label in accepted:
        gathered.setdefault((document, element), []).append(["subject", label, 0, [element]])
    return gathered
