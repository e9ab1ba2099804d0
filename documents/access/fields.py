"""The fields of documents and outline nodes, as one reader may see them."""

from collections.abc import Iterable, Sequence

from documents.access.content import Content
from documents.access.rules import Access
from documents.fields.values import Fields, inherited, own_fields, readable_sources
from documents.models import Document, OutlineNode
from documents.storage.field_rows import read_nodes_values


def document_fields(document: Document, access: Access) -> Fields:
    return documents_fields([document], access)[0]


def documents_fields(documents: Sequence[Document], access: Access) -> list[Fields]:
    keys = [document.pk for document in documents]
    roots = OutlineNode.objects.filter(tree_id__in=keys, level=0).order_by()
    elements = dict(roots.values_list("tree_id", "element"))
    return [
        fields_by_element(document, [elements[document.pk]], access).get(elements[document.pk], {})
        for document in documents
    ]


def nodes_fields(nodes: Sequence[OutlineNode], access: Access) -> list[Fields]:
    """Each node's own values and those above it; its date is the nearest."""
    return list(map(inherited, field_trails(nodes, access)))


def field_trails(nodes: Sequence[OutlineNode], access: Access) -> list[list[Fields]]:
    """For each node, its own fields and then those of each node above it."""
    known = {node.pk: (node.document_id, node.element, node.real_parent_id) for node in nodes}
    while missing := {parent for *_own, parent in known.values() if parent} - known.keys():
        above = OutlineNode.objects.filter(pk__in=missing).order_by()
        found = above.values_list("pk", "document", "element", "real_parent")
        known |= {row[0]: row[1:] for row in found}
    own = {}
    for document in Document.objects.filter(pk__in={node.document_id for node in nodes}):
        elements = [element for key, element, _ in known.values() if key == document.pk and element]
        own[document.pk] = fields_by_element(document, elements, access)

    def trail(key: int | None) -> Iterable[Fields]:
        while key:
            document, element, key = known[key]
            yield own[document].get(element or 0, {})

    return [list(trail(node.pk)) for node in nodes]


def fields_by_element(
    document: Document, elements: Sequence[int], access: Access
) -> dict[int, Fields]:
    """The own fields of the nodes with these element ids. A node that has none is left out."""
    stored = read_nodes_values(document.pk, elements)
    content, readable = Content(document, access), None
    if stored and not content.is_whole:
        sources = (source for values in stored.values() for value in values for source in value[3])
        skeleton = content.skeleton
        readable = readable_sources(skeleton, 0, sources) if len(skeleton) else set()
    return {element: own_fields(values, readable) for (_, element), values in stored.items()}
