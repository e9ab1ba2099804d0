"""Builds the whole index again from the stored XML, whatever state the old one is in."""

from collections import deque
from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from core.errors import InputError
from core.files import mapped
from core.packing import DAMAGE, decompress
from core.processes.workers import Workers
from documents.importer import batch
from documents.importer.audit import workers_for_store
from documents.models import Document
from documents.outline.repair import delete_strays, repair_outline
from documents.storage.indexer import indexer
from documents.storage.partition_rows import PackedRow, packed_rows
from documents.storage.transactions import writing
from search.index.merges import build_segment
from search.models import Block, Placement, Segment, Shard
from thesaurus.review.keys import refresh_keys

Batch = tuple[list[Document], list[PackedRow]]


def rebuild_index(with_outlines: bool = False) -> int:
    """One transaction, so readers have the old index until it ends. Counts the documents."""
    with writing() as store, workers_for_store() as workers:
        drop_index()
        keys = list(Document.objects.order_by("collection", "pk").values_list("pk", flat=True))
        if with_outlines:
            delete_strays()
            for key in keys:
                repair_outline(store, Document.objects.get(pk=key))
        _index(keys, workers)
        refresh_keys()
    return len(keys)


def drop_index() -> None:
    """Reads none of it, so it may be damaged, or of an older format."""
    for model in (Block, Segment, Placement, Shard):
        model.objects.all()._raw_delete("default")
    transaction.on_commit(mapped.clear, robust=True)


def _index(keys: list[int], workers: Workers) -> None:
    waiting: deque[tuple[list[Document], list[int]]] = deque()

    def jobs() -> Iterator[tuple[list[PackedRow]]]:
        for documents, partitions in _batches(keys):
            waiting.append((documents, [partition.key for partition in partitions]))
            yield (partitions,)

    for segment in workers.map(build_segment, jobs()):
        indexer().add(segment, *waiting.popleft())


def _batches(keys: list[int]) -> Iterator[Batch]:
    """Whole documents of one collection, or a part of one large document."""
    documents: list[Document] = []
    partitions: list[PackedRow] = []
    size = 0
    for key in keys:
        document = Document.objects.only("name", "collection", "element_count").get(pk=key)
        for part, part_size, is_whole in _parts(document):
            is_elsewhere = documents and documents[0].collection_id != document.collection_id
            if documents and (is_elsewhere or size + part_size > batch.SEGMENT_SIZE):
                yield documents, partitions
                documents, partitions, size = [], [], 0
            if not is_whole:
                yield [document], part
                continue
            documents.append(document)
            partitions += part
            size += part_size
    if documents:
        yield documents, partitions


def _parts(document: Document) -> Iterator[tuple[list[PackedRow], int, bool]]:
    part: list[PackedRow] = []
    size, is_whole = 0, True
    for row in packed_rows(document.pk):
        if size >= batch.SEGMENT_SIZE:
            yield part, size, False
            part, size, is_whole = [], 0, False
        try:
            size += len(decompress(row.xml))
            decompress(row.arrays)
        except DAMAGE as error:
            cause = _("Its stored XML is damaged. Import it again, or restore a backup.")
            raise InputError(cause, document.name) from error
        part.append(row)
    if part:
        yield part, size, is_whole
