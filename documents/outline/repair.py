"""Derives again all that follows from a document's partitions, apart from the index."""

from django.utils.translation import gettext as _

from core.database import new_generation
from core.errors import InputError
from core.packing import DAMAGE
from documents.models import Document, ElementRange, NodeName, OutlineNode, Store
from documents.outline.field_audit import repair_fields
from documents.outline.patch import OutlinePatch
from documents.outline.writer import delete_nodes
from documents.storage.partition_rows import insert_ranges, read_partitions


def repair_outline(store: Store, document: Document) -> None:
    """With its names, element ranges, fields and counts. Nodes that exist keep their links."""
    ranges, patch = [], OutlinePatch(store, document)
    try:
        for key, _position, partition in read_partitions(document.pk):
            ranges += [(document.pk, *run, key) for run in partition.id_ranges()]
        patch.give_up()
        patch.finish()
        repair_fields(document)
    except DAMAGE as error:
        cause = _("Its stored XML is damaged. Import it again, or restore a backup.")
        raise InputError(cause, document.name) from error
    ElementRange.objects.filter(document=document).delete()
    insert_ranges(ranges)
    document.element_count = sum(last - first + 1 for _document, first, last, _key in ranges)
    document.next_element = max(document.next_element, *(run[2] + 1 for run in ranges))
    document.generation = new_generation()
    document.save()


def delete_strays() -> None:
    documents = Document.objects.values("pk")
    delete_nodes(OutlineNode.objects.exclude(document__in=documents))
    NodeName.objects.exclude(node__in=OutlineNode.objects.values("pk")).delete()
