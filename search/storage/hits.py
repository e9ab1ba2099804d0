"""Reads what a page of hits shows in one trip to the database, where a trip is most of the cost."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from core.database import rows, rows_in
from core.packing import unpack_text
from documents.access.rules import Access
from documents.models.profile import applied_definition
from documents.profiles.anchors import USUAL_ANCHORS

_PARTITION, _DOCUMENT, _NODE = range(3)


class NodeRow(NamedTuple):
    key: int
    label: str
    element: int
    level_name: str
    anchor: str


class SourceRow(NamedTuple):
    """What a document's permalinks are made of."""

    collection: str
    anchor_names: Sequence[str]
    shows_root: bool


class HitRows(NamedTuple):
    texts: dict[int, str]  # By partition.
    arrays: dict[int, bytes]
    documents: dict[int, dict[str, Any]]
    sources: dict[int, SourceRow]
    nodes: dict[tuple[int, int], NodeRow]  # By document and element.


def read_hit_rows(
    partitions: Iterable[int], elements: Mapping[int, Collection[int]], access: Access
) -> HitRows:
    """`elements` has, for each document, the element ids of the outline nodes that are wanted."""
    nodes = " OR ".join(
        f"(document_id = {document:d} AND element IN ({_listed(some)}))"
        for document, some in elements.items()
    )
    sql = (
        f"SELECT {_PARTITION}, id, 0, 0, '', '', '', '', xml, arrays FROM documents_partition"
        f" WHERE id IN ({_listed(partitions)}) UNION ALL"
        f" SELECT {_DOCUMENT}, d.id, collection_id, 0, d.name, title, c.name,"
        " applied_profile_id, NULL, NULL"
        " FROM documents_document d JOIN documents_collection c ON c.id = collection_id"
        f" WHERE d.id IN ({_listed(elements)}) UNION ALL"
        f" SELECT {_NODE}, id, document_id, element, label, level_name, anchor, '', NULL, NULL"
        f" FROM documents_outlinenode WHERE {nodes}"
    )
    found = HitRows({}, {}, {}, {}, {})
    for kind, key, owner, element, *texts, xml, arrays in rows(sql):
        if kind == _PARTITION:
            found.texts[key], found.arrays[key] = unpack_text(xml), arrays
        elif kind == _DOCUMENT:
            name, title, collection, profile = texts
            found.documents[key] = access.describe(key, owner, name, title)
            names = applied_definition(profile).get("anchors")
            found.sources[key] = SourceRow(
                collection, USUAL_ANCHORS if names is None else names, access.sees_root(key, owner)
            )
        else:
            found.nodes[owner, element] = NodeRow(key, texts[0], element, texts[1], texts[2])
    return found


def read_documents(keys: Iterable[int], access: Access) -> dict[int, dict[str, Any]]:
    sql = "SELECT id, collection_id, name, title FROM documents_document WHERE id IN ({})"
    return {row[0]: access.describe(*row) for row in rows_in(sql, keys)}


def collection_names(keys: Iterable[int]) -> dict[int, str]:
    return dict(rows_in("SELECT id, name FROM documents_collection WHERE id IN ({})", keys))


def _listed(keys: Iterable[int]) -> str:
    """Only integers go into the statement's text."""
    return ",".join(f"{key:d}" for key in keys) or "NULL"


def aligned_documents(keys: Iterable[int]) -> list[int]:
    sql = "SELECT id FROM documents_document WHERE is_aligned AND id IN ({})"
    return [key for (key,) in rows_in(sql, keys)]


def read_titles(documents: Iterable[int], whole: Iterable[int]) -> dict[tuple[int, int], str]:
    """By document and element: the labels of the roots, and of every node of the `whole` ones."""
    sql = "SELECT tree_id, element, label FROM documents_outlinenode WHERE {} tree_id IN ({{}})"
    found = rows_in(sql.format("level = 0 AND"), documents) + rows_in(sql.format(""), whole)
    return {(document, element): label for document, element, label in found}
