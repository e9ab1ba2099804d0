"""Segments in the database."""

from collections.abc import Sequence

import numpy as np
from pyroaring import BitMap

from documents.database import insert_rows, new_stamp
from documents.models import Store
from documents.storage.packing import from_steps, pack_arrays, to_steps, unpack_arrays
from search.index.segment import PackedSegment
from search.models import Block, Segment, Shard


def store_segment(
    shard: int, packed: PackedSegment, partitions: Sequence[int], live: BitMap | None = None
) -> None:
    """`partitions` are their keys, in the order they were added. By default all are live."""
    first = Store.objects.get().reserve_keys(len(packed.blocks))
    blocks = ((key, *block) for key, block in enumerate(packed.blocks, first))
    insert_rows(Block, ["id", "keys", "content"], blocks)
    touch(shard)
    Segment.objects.create(
        pk=new_stamp(),
        shard_id=shard,
        first_block=first,
        block_count=len(packed.blocks),
        element_count=packed.element_count,
        partitions=pack_arrays(None, {"keys": to_steps(np.array(partitions))}),
        partition_count=len(partitions),
        live=(BitMap(partitions) if live is None else live).serialize(),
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


def partition_keys(segment: Segment) -> list[int]:
    """Live or not, in the segment's order."""
    return from_steps(unpack_arrays(segment.partitions)[1]["keys"]).tolist()


def drop_segment(segment: Segment) -> None:
    last = segment.first_block + segment.block_count - 1
    Block.objects.filter(pk__range=(segment.first_block, last)).delete()
    Segment.objects.filter(pk=segment.pk).delete()


def touch(shard: int) -> None:
    Shard.objects.filter(pk=shard).update(stamp=new_stamp())
