"""A document's history, and its terms, as the API gives them."""

from collections.abc import Sequence
from typing import Any

from core.analysis.words import name_key
from core.database import starts_with
from documents.access.branches import ancestors
from documents.access.rules import Access
from documents.editing.undo import first_undoable
from documents.models import Document, Edit, ElementRange, NodeKind, NodeName


def list_history(document: Document, limit: int, offset: int) -> dict[str, Any]:
    """Latest first."""
    page = list(document.edits.defer("reversal")[offset : offset + limit])
    return {"count": document.edits.count(), "results": describe_edits(document, page)}


def describe_edits(document: Document, edits: Sequence[Edit]) -> list[dict[str, Any]]:
    since_import = first_undoable(document)
    undoers = dict(Edit.objects.filter(undoes__in=edits).values_list("undoes", "pk"))
    current = {edit.element for edit in edits if edit.pk >= since_import}
    nodes = dict(document.nodes.filter(element__in=current).order_by().values_list("element", "pk"))
    urls = {
        element: f"{document.get_absolute_url()}?element={element}#e{element}"
        for element in current
        if _exists(document, element)
    }
    return [
        {
            "id": edit.pk,
            "operation": edit.operation,
            "element": edit.element,
            "node": nodes.get(edit.element) if edit.pk >= since_import else None,
            "url": urls.get(edit.element) if edit.pk >= since_import else None,
            "version": edit.version,
            "author": edit.author,
            "time": edit.made_at,
            "summary": edit.summary,
            "undoes": edit.undoes_id,
            "undone_by": undoers.get(edit.pk),
            "can_undo": edit.pk >= since_import and edit.pk not in undoers,
        }
        for edit in edits
    ]


def _exists(document: Document, element: int) -> bool:
    ranges = ElementRange.objects.filter(document=document, first__lte=element).order_by("-first")
    return (ranges.values_list("last", flat=True).first() or 0) >= element


def find_terms(
    document: Document, q: str, limit: int, offset: int, element: int | None = None
) -> dict[str, Any]:
    """The highest first, so that with no `q` they are the top of the tree."""
    nodes = document.nodes.exclude(dummy_id=NodeKind.DUMMY)
    nodes = nodes.filter(tree_id=document.pk) if element is None else nodes.filter(element=element)
    if q:
        named = NodeName.objects.filter(starts_with("key", name_key(q)))
        nodes = nodes.filter(pk__in=named.values("node"))
    page = list(nodes.order_by("level", "lft")[offset : offset + limit])
    trails = ancestors(page, Access.everything())
    results = [
        {
            "id": node.pk,
            "label": node.label,
            "code": node.code,
            "breadcrumb": [above.label for above in trails[node.pk][:-1] if not above.is_dummy],
        }
        for node in page
    ]
    return {"count": nodes.count(), "results": results}
