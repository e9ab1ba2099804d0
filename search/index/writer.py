"""Changes the index, inside the transaction that changes a document.

This is PostUpdate: new partitions bring a new segment, and old ones lose their existence bit.
"""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Sum
from pyroaring import BitMap

from core.database import new_generation
from core.files import mapped
from documents.models import Document, Partition
from search.index.builder import Builder
from search.index.merges import merge_after_commit
from search.models import Placement, Shard
from search.storage.segment import PackedSegment
from search.storage.segment_rows import clear_bits, store_segment
from search.storage.shards import shard_of, shard_source

# In elements. A query pays a little for each shard, and an edit makes readers decode one again.
SHARD_SIZE = 650_000


class SegmentIndexer:
    def new_segment(self) -> Builder:
        return Builder()

    def add(
        self, segment: PackedSegment, documents: Sequence[Document], partitions: Sequence[int]
    ) -> None:
        shard = _place(documents)
        store_segment(shard, segment, partitions)
        merge_after_commit(shard)

    def retire(self, document: Document, partitions: Sequence[int]) -> None:
        if shard := shard_of(document.pk):
            clear_bits(shard, BitMap(partitions))
            merge_after_commit(shard)

    def remove(self, document: Document) -> None:
        stored = Partition.objects.filter(document=document).values_list("pk", flat=True)
        self.retire(document, list(stored))
        shard = shard_of(document.pk)
        Placement.objects.filter(document=document).delete()
        Shard.objects.filter(pk=shard or 0, placements=None).delete()
        if shard:
            transaction.on_commit(lambda: mapped.forget(shard_source(shard)), robust=True)


def _place(documents: Sequence[Document]) -> int:
    """The documents' shard. New ones join their collection's latest, if it has room."""
    if placed := shard_of(documents[0].pk):
        return placed
    collection = documents[0].collection_id
    shard = Shard.objects.filter(collection=collection).order_by("pk").last()
    size = sum(document.element_count for document in documents)
    if shard is None or size + _size_of(shard) > SHARD_SIZE:
        shard = Shard.objects.create(collection_id=collection, generation=new_generation())
    Placement.objects.bulk_create(Placement(document=new, shard=shard) for new in documents)
    return shard.pk


def _size_of(shard: Shard) -> int:
    return shard.placements.aggregate(size=Sum("document__element_count"))["size"] or 0
