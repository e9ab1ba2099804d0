"""A document's history, and its terms, as the API gives them."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from core.analysis.words import name_key
from core.database import starts_with
from documents.access.branches import ancestors
from documents.access.rules import Access
from documents.models import Document, Edit, EditPack, ElementRange, NodeKind, NodeName
from documents.revisions.differences import Difference
from documents.storage.transactions import writing


def list_history(
    document: Document, limit: int, offset: int, access: Access | None = None
) -> dict[str, Any]:
    """Latest first."""
    edits = (access or Access.everything()).edits(document)
    page = list(edits.defer("reversal")[offset : offset + limit])
    return {"count": edits.count(), "results": describe_edits(document, page)}


def prune_history(documents: QuerySet[Document], older_than: int) -> int:
    """Takes days. What is pruned can no longer be undone."""
    with writing():
        limit = timezone.now() - timedelta(days=older_than)
        old = Edit.objects.filter(document__in=documents.values("pk"), made_at__lt=limit)
        EditPack.objects.filter(edit__in=old.values("pk")).delete()
        return old.order_by()._raw_delete("default")


def describe_edits(document: Document, edits: Sequence[Edit]) -> list[dict[str, Any]]:
    since_import = document.first_undoable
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
            **_describe_differences(edit.differences),
        }
        for edit in edits
    ]


def _describe_differences(stored: Any) -> dict[str, Any]:
    if stored is None:
        return {"changes": None, "differences": [], "displaced_edits": 0}
    return {
        "changes": stored["counts"],
        "differences": [Difference(*one)._asdict() for one in stored["listed"]],
        "displaced_edits": stored["displaced_edits"],
    }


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
