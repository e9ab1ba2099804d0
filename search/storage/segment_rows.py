"""Segments in the database."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pyroaring import BitMap

from core.database import insert_rows, new_generation, rows
from core.packing import pack_arrays, to_steps
from documents.models import Store
from search.models import Block, Segment, Shard
from search.storage.segment import PackedSegment


class SegmentRow(NamedTuple):
    """Lighter than the model, since every edit reads all of a shard's."""

    id: int
    shard: int
    first_block: int
    block_count: int
    partition_count: int
    live: BitMap

    @property
    def size(self) -> float:
        """Roughly how many of its blocks are live."""
        return self.block_count * len(self.live) / self.partition_count


def store_segment(
    shard: int, packed: PackedSegment, partitions: Sequence[int], live: BitMap | None = None
) -> None:
    """`partitions` are their keys, in the order they were added. By default all are live."""
    first = Store().reserve_keys(len(packed.blocks))
    blocks = ((key, *block) for key, block in enumerate(packed.blocks, first))
    insert_rows(Block, ["id", "keys", "content"], blocks)
    touch(shard)
    Segment.objects.create(
        pk=new_generation(),
        shard_id=shard,
        first_block=first,
        block_count=len(packed.blocks),
        element_count=packed.element_count,
        partitions=pack_arrays(None, {"keys": to_steps(np.array(partitions))}),
        partition_count=len(partitions),
        live=(BitMap(partitions) if live is None else live).serialize(),
    )


def read_segments(shard: int) -> list[SegmentRow]:
    sql = (
        "SELECT id, shard_id, first_block, block_count, partition_count, live"
        " FROM search_segment WHERE shard_id = %s ORDER BY first_block"
    )
    return [
        SegmentRow._make((*row[:-1], BitMap.deserialize(bytes(row[-1]))))
        for row in rows(sql, [shard])
    ]


def clear_bits(shard: int, partitions: BitMap) -> None:
    for segment in read_segments(shard):
        if segment.live <= partitions:
            drop_segment(segment)
        elif segment.live.intersect(partitions):
            Segment.objects.filter(pk=segment.id).update(
                live=(segment.live - partitions).serialize()
            )
    touch(shard)


def drop_segment(segment: SegmentRow) -> None:
    last = segment.first_block + segment.block_count - 1
    Block.objects.filter(pk__range=(segment.first_block, last)).delete()
    Segment.objects.filter(pk=segment.id).delete()


def touch(shard: int) -> None:
    Shard.objects.filter(pk=shard).update(generation=new_generation())


def touch_document(document: int) -> None:
    """For a change beside the XML, which what is derived from a view must follow."""
    Shard.objects.filter(placements__document=document).update(generation=new_generation())
