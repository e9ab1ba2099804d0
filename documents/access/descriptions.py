"""Documents, outline nodes and elements as the API gives them."""

from collections.abc import Iterable, Sequence
from typing import Any

from documents.access.anchors import node_links, permalink
from documents.access.content import Content
from documents.access.fields import documents_fields, nodes_fields
from documents.access.levels import kinds_in_order
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.storage.partition_rows import no_such_element

_COUNTS = ("element_count", "node_count", "dummy_count", "dummy_share", "height")


def describe_document(document: Document, access: Access) -> dict[str, Any]:
    return describe_documents([document], access)[0]


def describe_documents(documents: Sequence[Document], access: Access) -> list[dict[str, Any]]:
    return [
        _describe(document, access) | {"fields": fields}
        for document, fields in zip(documents, documents_fields(documents, access), strict=True)
    ]


def _describe(document: Document, access: Access) -> dict[str, Any]:
    """Counts are left out where they would tell of hidden parts."""
    is_whole = access.sees_whole(document)
    return {
        **access.reference(document),
        "version": document.version,
        "collection": document.collection.name,
        "profile": document.profile["name"],
        "level_names": document.profile["level_names"],
        "kinds": kinds_in_order(document.kind_ranks),
        "url": document.get_absolute_url(),
        "permalink": permalink(document.collection.name, document.name),
        **{name: getattr(document, name) if is_whole else None for name in _COUNTS},
    }


def describe_nodes(nodes: Iterable[OutlineNode], access: Access) -> list[dict[str, Any]]:
    nodes = list(nodes)
    links = node_links(nodes, access)
    fields = nodes_fields(nodes, access)
    return [
        {
            "id": node.pk,
            "label": node.label,
            "code": node.code,
            "ei": node.ei,
            "level": node.level,
            "level_name": node.level_name or None,
            "parent": node.parent_id,
            "element": node.element,
            "url": node.get_absolute_url(),
            **links[node.pk],
            "fields": own,
        }
        for node, own in zip(nodes, fields, strict=True)
    ]


def describe_element(content: Content, element_id: int) -> dict[str, Any]:
    """With its relative position: parent, left sibling, right sibling and level."""
    skeleton = content.skeleton
    ordinal = skeleton.find(0, element_id) if element_id < 2**31 else None
    if ordinal is None:
        raise no_such_element()
    parent = skeleton.parent.item(ordinal)
    siblings = skeleton.children(parent) if parent >= 0 else skeleton.roots
    place = int(siblings.searchsorted(ordinal))
    return {
        "id": element_id,
        "tag": skeleton.tag(ordinal),
        "path": skeleton.path(ordinal),
        "parent": skeleton.ids.item(parent) if parent >= 0 else None,
        "previous": skeleton.ids.item(siblings[place - 1]) if place else None,
        "next": skeleton.ids.item(siblings[place + 1]) if place + 1 < len(siblings) else None,
        "depth": skeleton.depth.item(ordinal),
        "level": skeleton.level.item(ordinal),
    }
