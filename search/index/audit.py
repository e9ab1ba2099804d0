"""Proves that the index, the outlines and the XML agree, by analysing everything again."""

from collections.abc import Iterator
from dataclasses import fields
from itertools import zip_longest

import numpy as np
from django.db.models import F, Sum
from pyroaring import BitMap

from core.arrays import EMPTY, Ints, Mask, offsets
from core.database import snapshot
from core.packing import DAMAGE, from_steps, unpack_arrays
from documents.importer.audit import Problem, check_documents, workers_for_store
from documents.models import Document, Partition
from documents.storage.partition_rows import PackedRow, read_packed
from search.index.keys import WORD
from search.index.merges import build_segment
from search.models import Block, Placement, Segment, Shard
from search.storage.segment import Columns, PostingsBlock, unpack_keys

# The column that says how many entries each partition has in another.
_COUNTED_BY = {
    **dict.fromkeys(["ids", "depth", "flags", "name"], "elements"),
    **dict.fromkeys(["run_owner", "run_length", "run_opens_passage"], "runs"),
    **dict.fromkeys(["passage_seam", "passage_pieces"], "passages"),
    **dict.fromkeys(["piece_start", "piece_length", "piece_seam", "piece_owner"], "pieces"),
    **dict.fromkeys(["jump_source", "jump_target"], "jumps"),
}
Blocks = list[tuple[bytes, bytes]]


def check_store() -> list[Problem]:
    """Sees one state of the store, and blocks no writer."""
    with snapshot(), workers_for_store() as workers:
        problems = [*check_documents(workers), *_check_coverage()]
        for found in workers.map(_check_segment, _jobs()):
            problems += found
    return problems


def _live(segment: Segment) -> BitMap:
    return BitMap.deserialize(bytes(segment.live))


def _keys(segment: Segment) -> list[int]:
    """Live or not, in the segment's order."""
    return from_steps(unpack_arrays(segment.partitions)[1]["keys"]).tolist()


def _check_coverage() -> Iterator[Problem]:
    placed = Placement.objects.filter(shard__collection=F("document__collection"))
    for name in Document.objects.exclude(pk__in=placed.values("pk")).values_list("name", flat=True):
        yield Problem("index", f"{name} is in no shard of its collection.")
    for shard in Shard.objects.all():
        documents = shard.placements.values("pk")
        wanted = BitMap(
            Partition.objects.filter(document__in=documents).values_list("pk", flat=True)
        )
        try:
            lives = list(map(_live, shard.segments.all()))
        except DAMAGE:
            continue  # The segment's own check names it.
        held = BitMap.union(BitMap(), *lives)
        faults = {
            "are not indexed": len(wanted - held),
            "are indexed but not stored": len(held - wanted),
            "are indexed twice": sum(map(len, lives)) - len(held),
        }
        for fault, count in faults.items():
            if count:
                yield Problem("index", f"{count} partitions of shard {shard.pk} {fault}.")
        if not documents.exists():
            yield Problem("index", f"Shard {shard.pk} has no document.")
    used, stored = Segment.objects.aggregate(all=Sum("block_count"))["all"], Block.objects.count()
    if stored != (used or 0):
        yield Problem("index", f"There are {stored} blocks, but the segments have {used or 0}.")


def _jobs() -> Iterator[tuple]:
    for key in list(Segment.objects.order_by("first_block").values_list("pk", flat=True)):
        segment = Segment.objects.get(pk=key)
        segment.partitions, segment.live = bytes(segment.partitions), bytes(segment.live)
        span = (segment.first_block, segment.first_block + segment.block_count - 1)
        blocks = Block.objects.filter(pk__range=span).order_by("pk").values_list("keys", "content")
        try:
            live = _live(segment)
            partitions = read_packed(one for one in _keys(segment) if one in live)
        except DAMAGE:
            partitions = []
        yield segment, [(bytes(keys), bytes(content)) for keys, content in blocks], partitions


def _check_segment(segment: Segment, blocks: Blocks, partitions: list[PackedRow]) -> list[Problem]:
    try:
        details = list(_differences(segment, blocks, partitions))
    except DAMAGE as error:
        details = [f"cannot be compared with its partitions ({error})"]
    return [Problem("index", f"Segment {segment.pk} {detail}.") for detail in details]


def _differences(segment: Segment, blocks: Blocks, partitions: list[PackedRow]) -> Iterator[str]:
    keys = _keys(segment)
    if len(blocks) != segment.block_count:
        yield "lacks blocks"
        return
    if BitMap(row.key for row in partitions) != _live(segment) or not partitions:
        yield "has existence bits for partitions that it does not hold"
        return
    stored = Columns.unpack(blocks[0][1])
    if (segment.partition_count, segment.element_count) != (len(keys), len(stored.ids)):
        yield "has the wrong counts"
    fresh = build_segment(partitions).blocks
    if len(partitions) == len(keys) and fresh == blocks:
        return
    is_live = np.isin(keys, [row.key for row in partitions])
    if wrong := _differing_columns(stored, is_live, Columns.unpack(fresh[0][1])):
        yield f"has wrong columns: {', '.join(wrong)}"
    if unpack_keys(blocks[0][0]) != [unpack_keys(block[0])[0] for block in blocks[1:]]:
        yield "has a wrong directory"
    found, expected = _live_postings(blocks, stored, is_live), _postings(fresh)
    for (key, postings), (expected_key, expected_postings) in zip_longest(
        found, expected, fillvalue=("\U0010ffff", EMPTY)
    ):
        if key != expected_key or postings.tobytes() != expected_postings.tobytes():
            yield f"has wrong postings, first for the key {min(key, expected_key)!r}"
            return


def _differing_columns(stored: Columns, is_live: Mask, fresh: Columns) -> list[str]:
    def values(columns: Columns, name: str) -> Ints:
        column = getattr(columns, name)
        return np.array(columns.names, dtype=object)[column] if name == "name" else column

    wrong = []
    for name in (field.name for field in fields(Columns)[1:]):
        kept = (
            is_live.repeat(getattr(stored, _COUNTED_BY[name])) if name in _COUNTED_BY else is_live
        )
        if not np.array_equal(values(stored, name)[kept], values(fresh, name)):
            wrong.append(name)
    return wrong


def _postings(blocks: Blocks) -> Iterator[tuple[str, Ints]]:
    for packed in blocks[1:]:
        block = PostingsBlock(*packed)
        yield from ((key, block.postings(index)) for index, key in enumerate(block.keys))


def _live_postings(blocks: Blocks, columns: Columns, is_live: Mask) -> Iterator[tuple[str, Ints]]:
    """Numbered as if the dead partitions had never been there."""

    def renumbering(counts: Ints) -> Ints:
        exists = is_live.repeat(counts)
        return np.where(exists, offsets(exists)[:-1], -1).astype(np.int32)

    positions, elements = renumbering(columns.positions), renumbering(columns.elements)
    for key, postings in _postings(blocks):
        numbers = (positions if key[0] == WORD else elements).take(postings)
        if len(numbers := numbers[numbers >= 0]):
            yield key, numbers
