"""Changes the index, inside the transaction that changes a document.

This is PostUpdate: new partitions bring a new segment, and old ones lose their existence bit.
"""

from collections.abc import Sequence

from django.db.models import Sum
from pyroaring import BitMap

from documents.database import new_stamp, rows
from documents.models import Document, Partition
from search.index.builder import Builder
from search.index.renewal import renew_after_commit
from search.index.rows import clear_bits, store_segment
from search.index.segment import PackedSegment
from search.models import Placement, Shard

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
        renew_after_commit(shard)

    def retire(self, document: Document, partitions: Sequence[int]) -> None:
        if shard := _shard_of(document):
            clear_bits(shard, BitMap(partitions))
            renew_after_commit(shard)

    def remove(self, document: Document) -> None:
        stored = Partition.objects.filter(document=document).values_list("pk", flat=True)
        self.retire(document, list(stored))
        shard = _shard_of(document)
        Placement.objects.filter(document=document).delete()
        Shard.objects.filter(pk=shard or 0, placements=None).delete()


def _shard_of(document: Document) -> int | None:
    found = rows("SELECT shard_id FROM search_placement WHERE document_id = %s", [document.pk])
    return found[0][0] if found else None


def _place(documents: Sequence[Document]) -> int:
    """The documents' shard. New ones join their collection's latest, if it has room."""
    if placed := _shard_of(documents[0]):
        return placed
    collection = documents[0].collection_id
    shard = Shard.objects.filter(collection=collection).order_by("pk").last()
    size = sum(document.element_count for document in documents)
    if shard is None or size + _size_of(shard) > SHARD_SIZE:
        shard = Shard.objects.create(collection_id=collection, stamp=new_stamp())
    Placement.objects.bulk_create(Placement(document=new, shard=shard) for new in documents)
    return shard.pk


def _size_of(shard: Shard) -> int:
    return shard.placements.aggregate(size=Sum("document__element_count"))["size"] or 0
