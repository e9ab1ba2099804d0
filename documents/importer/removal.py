"""Deletes documents, with their outlines and index entries."""

from documents.models import Document, ElementRange, FieldSet, OutlineNode, Partition, TrashKind
from documents.outline.writer import delete_nodes
from documents.storage.indexer import indexer
from documents.storage.transactions import writing
from documents.trash.service import forget_documents, put_in_trash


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


def discard_document(document: Document, author: str = "", purge: bool = False) -> None:
    """Into the trash, unless it is purged."""
    with writing():
        if purge:
            forget_documents({document.pk})
        elif Document.objects.filter(pk=document.pk).exists():
            put_in_trash(TrashKind.DOCUMENT, document, document.name, author, document.collection)
        delete_document(document)
