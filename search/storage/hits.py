"""Reads what a page of hits shows."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from core.database import rows, rows_in
from documents.access.rules import Access
from documents.models.profile import applied_definition
from documents.profiles.anchors import USUAL_ANCHORS

_NODES = "SELECT document_id, id, label, element, level_name, anchor FROM documents_outlinenode"


class NodeRow(NamedTuple):
    key: int
    label: str
    element: int
    level_name: str
    anchor: str


class DocumentRow(NamedTuple):
    key: int
    collection: int
    name: str
    title: str
    generation: int
    collection_name: str
    profile: str

    @property
    def anchor_names(self) -> Sequence[str]:
        names = applied_definition(self.profile).get("anchors")
        return USUAL_ANCHORS if names is None else names


def read_document_rows(keys: Iterable[int]) -> list[DocumentRow]:
    sql = (
        "SELECT d.id, collection_id, d.name, title, generation, c.name, applied_profile_id"
        " FROM documents_document d JOIN documents_collection c ON c.id = collection_id"
        " WHERE d.id IN ({})"
    )
    return list(map(DocumentRow._make, rows_in(sql, keys)))


def read_nodes(elements: Mapping[int, Collection[int]]) -> dict[tuple[int, int], NodeRow]:
    """By document and element. Takes the element ids that are wanted of each document."""
    wanted = " OR ".join(
        f"(document_id = {document:d} AND element IN ({_listed(some)}))"
        for document, some in elements.items()
    )
    return _by_element(rows(f"{_NODES} WHERE {wanted}"))


def read_all_nodes(documents: Iterable[int]) -> dict[tuple[int, int], NodeRow]:
    """Less the dummies."""
    sql = f"{_NODES} WHERE element IS NOT NULL AND document_id IN ({{}})"
    return _by_element(rows_in(sql, documents))


def _by_element(found: list[tuple]) -> dict[tuple[int, int], NodeRow]:
    return {(row[0], row[3]): NodeRow._make(row[1:]) for row in found}


def read_documents(keys: Iterable[int], access: Access) -> dict[int, dict[str, Any]]:
    return {row.key: access.describe(*row[:4]) for row in read_document_rows(keys)}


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
