"""The outline in the DODI paper's form, with its dummies and EI records."""

from collections.abc import Iterable, Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from core.errors import InputError
from documents.access.rules import Access
from documents.export.selection import ExportFormat, Selection
from documents.models import Document, NodeKind, OutlineNode
from documents.outline.paper_form import PaperNode, write_paper_form


def write(selection: Selection) -> Iterable[bytes]:
    document, parameters = selection.content.document, selection.parameters
    access = selection.access.down_to(parameters.get("max_level"), document.collection_id)
    nodes = _outline(document, access, selection.node, selection.element)
    return write_paper_form(_paper_nodes(nodes), parameters["encoding"])


def _outline(
    document: Document, access: Access, node: OutlineNode | None, element: int | None
) -> QuerySet[OutlineNode]:
    nodes = access.nodes().filter(tree_id=document.pk).order_by("lft")
    if element is not None:
        node = nodes.filter(document=document, element=element).first()
        if node is None:
            raise InputError(_("That element is no outline node, so it has no DODI form."))
    return nodes.filter(lft__range=(node.lft, node.rght)) if node else nodes


def _paper_nodes(nodes: QuerySet[OutlineNode]) -> Iterator[PaperNode]:
    fields = ("label", "code", "document", "nid", "level", "etid", "dummy_id")
    top = nodes.first()
    # Separately granted subtrees have no root that may be shown, but XML needs one.
    if top and nodes.filter(lft__gt=top.rght).exists():
        yield PaperNode("", "", top.document_id, 0, 0, 0, NodeKind.DUMMY)
    yield from map(PaperNode._make, nodes.values_list(*fields))


FORMAT = ExportFormat(write, "application/xml; charset={encoding}", ".dodi.xml")
