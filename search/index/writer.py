"""Changes the index, inside the transaction that changes a document.

This is PostUpdate: new partitions bring a new segment, and old ones lose their existence bit.
"""

from collections.abc import Sequence

import numpy as np
from django.db.models import Sum
from pyroaring import BitMap

from documents.database import insert_rows, new_stamp
from documents.models import Document, Partition, Store
from documents.storage.packing import pack_arrays, to_steps
from search.index.builder import Builder
from search.index.segment import PackedSegment
from search.models import Block, Placement, Segment, Shard

# In elements. A query pays a little for each shard, and an edit makes readers decode one again.
SHARD_SIZE = 650_000


class SegmentIndexer:
    def new_segment(self) -> Builder:
        return Builder()

    def add(
        self, segment: PackedSegment, documents: Sequence[Document], partitions: Sequence[int]
    ) -> None:
        store_segment(_place(documents), segment, partitions)

    def retire(self, document: Document, partitions: Sequence[int]) -> None:
        for shard in Placement.objects.filter(document=document).values_list("shard", flat=True):
            clear_bits(shard, BitMap(partitions))

    def remove(self, document: Document) -> None:
        stored = Partition.objects.filter(document=document).values_list("pk", flat=True)
        self.retire(document, list(stored))
        shards = list(Placement.objects.filter(document=document).values_list("shard", flat=True))
        Placement.objects.filter(document=document).delete()
        Shard.objects.filter(pk__in=shards, placements=None).delete()


def store_segment(shard: int, packed: PackedSegment, partitions: Sequence[int]) -> Segment:
    """`partitions` are the keys of the segment's partitions, in the order they were added."""
    first = Store.objects.get().reserve_keys(len(packed.blocks))
    blocks = ((key, *block) for key, block in enumerate(packed.blocks, first))
    insert_rows(Block, ["id", "keys", "content"], blocks)
    touch(shard)
    return Segment.objects.create(
        pk=new_stamp(),
        shard_id=shard,
        first_block=first,
        block_count=len(packed.blocks),
        element_count=packed.element_count,
        partitions=pack_arrays(None, {"keys": to_steps(np.array(partitions))}),
        partition_count=len(partitions),
        live=BitMap(partitions).serialize(),
    )


def clear_bits(shard: int, partitions: BitMap) -> None:
    for segment in Segment.objects.filter(shard=shard).defer("partitions"):
        live = live_partitions(segment)
        if live <= partitions:
            drop_segment(segment)
        elif live.intersect(partitions):
            Segment.objects.filter(pk=segment.pk).update(live=(live - partitions).serialize())
    touch(shard)


def live_partitions(segment: Segment) -> BitMap:
    return BitMap.deserialize(bytes(segment.live))


def drop_segment(segment: Segment) -> None:
    last = segment.first_block + segment.block_count - 1
    Block.objects.filter(pk__range=(segment.first_block, last)).delete()
    Segment.objects.filter(pk=segment.pk).delete()


def touch(shard: int) -> None:
    Shard.objects.filter(pk=shard).update(stamp=new_stamp())


def _place(documents: Sequence[Document]) -> int:
    """The documents' shard. New ones join their collection's latest, if it has room."""
    if placed := Placement.objects.filter(document=documents[0]).first():
        return placed.shard_id
    collection = documents[0].collection_id
    shard = Shard.objects.filter(collection=collection).order_by("pk").last()
    size = sum(document.element_count for document in documents)
    if shard is None or size + _size_of(shard) > SHARD_SIZE:
        shard = Shard.objects.create(collection_id=collection, stamp=new_stamp())
    Placement.objects.bulk_create(Placement(document=new, shard=shard) for new in documents)
    return shard.pk


def _size_of(shard: Shard) -> int:
    return shard.placements.aggregate(size=Sum("document__element_count"))["size"] or 0
