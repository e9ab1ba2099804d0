"""Deletes documents, with their outlines and index entries."""

from documents.database import writing
from documents.indexing import indexer
from documents.models import Document, ElementRange, OutlineNode, Partition
from documents.outline.saving import delete_nodes


def delete_partitions(document: Document) -> None:
    indexer().remove(document)
    ElementRange.objects.filter(document=document).delete()
    Partition.objects.filter(document=document).delete()


def delete_document(document: Document) -> None:
    with writing():
        delete_partitions(document)
        delete_nodes(OutlineNode.objects.filter(document=document))
        document.delete()
