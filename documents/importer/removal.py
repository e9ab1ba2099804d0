"""Deletes documents, with their outlines and index entries."""

from documents.models import Document, ElementRange, FieldSet, OutlineNode, Partition
from documents.outline.writer import delete_nodes
from documents.storage.indexer import indexer
from documents.storage.transactions import writing


def delete_partitions(document: Document) -> None:
    indexer().remove(document)
    ElementRange.objects.filter(document=document).delete()
    FieldSet.objects.filter(document=document).delete()
    Partition.objects.filter(document=document).delete()


def delete_document(document: Document) -> None:
    with writing():
        delete_partitions(document)
        delete_nodes(OutlineNode.objects.filter(document=document))
        document.delete()
