"""A curator's decisions on subjects: making, undoing and exporting them."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from core.errors import NotFoundError
from core.files.tables import csv_lines
from core.http.responses import Export
from documents.access.rules import Access
from documents.models import OutlineNode, SubjectDecision
from documents.storage.transactions import writing
from search.storage.segment_rows import touch_document
from search.subjects.works import Work, works_in
from thesaurus.concepts.visibility import visible_concepts

# Curators have it for the review queue.
PERMISSION = "thesaurus.change_proposal"
COLUMNS = ["collection", "document", "element", "node_label", "url", "uri", "label", "author"]


def visible_decisions(access: Access) -> QuerySet[SubjectDecision]:
    """Those whose node is gone wait unseen, since an undo may bring it back."""
    nodes = access.nodes().filter(document=OuterRef("document"), element=OuterRef("element"))
    return SubjectDecision.objects.filter(Exists(nodes)).select_related("document__collection")


def decide(
    node: OutlineNode, concept: int, is_accepted: bool, access: Access, author: str = ""
) -> SubjectDecision:
    found = visible_concepts(access).filter(pk=concept).first()
    if found is None:
        raise NotFoundError(_("There is no such concept."))
    with writing():
        decision, _is_new = SubjectDecision.objects.update_or_create(
            document_id=node.document_id,
            element=node.source_element,
            uri=found.uri,
            defaults={"label": found.label, "is_accepted": is_accepted, "author": author},
        )
        touch_document(node.document_id)
    return decision


def undo_decision(key: int, access: Access) -> None:
    with writing():
        decision = visible_decisions(access).filter(pk=key).first() if key < 2**63 else None
        if decision is None:
            raise NotFoundError(_("There is no such decision."))
        decision.delete()
        touch_document(decision.document_id)


def next_without_subjects(access: Access, after: OutlineNode | None = None) -> Work | None:
    documents = access.documents().filter(pk__gte=after.document_id if after else 0)
    for work in works_in(documents, access):
        is_later = after is None or (work.node.tree_id, work.node.lft) > (after.tree_id, after.lft)
        if is_later and not work.subjects:
            return work
    return None


def describe_decision(decision: SubjectDecision) -> dict[str, Any]:
    document = decision.document
    node = document.nodes.get(element=decision.element)
    return {
        "id": decision.pk,
        "collection": document.collection.name,
        "document": document.name,
        "element": decision.element,
        "node": node.pk,
        "node_label": node.label,
        "url": node.get_absolute_url(),
        "uri": decision.uri,
        "label": decision.label,
        "accepted": decision.is_accepted,
        "author": decision.author,
        "time": decision.made_at,
    }


def export_accepted(access: Access) -> Export:
    def rows() -> Iterator[list[Any]]:
        yield COLUMNS
        accepted = visible_decisions(access).filter(is_accepted=True)
        for decision in accepted.order_by("document", "element", "pk"):
            described = describe_decision(decision)
            yield [described[column] for column in COLUMNS]

    return Export(csv_lines(rows()), "text/csv; charset=utf-8", "subjects.csv")
