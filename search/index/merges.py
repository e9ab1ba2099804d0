"""Renewal: merges small segments and purges dead entries, by indexing live partitions again.

Partitions never change, so a segment is built outside the write lock. One short transaction then
swaps it in, with whatever died meanwhile left dead. Stopping at any point loses only the work.
"""

import logging
import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import connection, transaction
from pyroaring import BitMap

from core.files import mapped
from documents.storage.partition_rows import PackedRow, read_packed
from documents.storage.runs import runs_of
from documents.storage.transactions import writing
from documents.storage.window import Window
from search.index.builder import Builder
from search.models import Segment, Shard
from search.storage.segment import PackedSegment
from search.storage.segment_rows import SegmentRow, drop_segment, read_segments, store_segment
from search.storage.shards import in_document_order, shard_source

# Sizes are in live blocks. An edit makes about 5, and a megabyte of XML about 100.
TIERS = (16, 64, 256)
LARGEST_MERGE = 1200
QUICK = 64
# Segments of one tier that merge.
FAN_IN = 6
DEAD_SHARE = 1 / 3

logger = logging.getLogger(__name__)
_busy_shards: set[int] = set()
_busy_lock = threading.Lock()
_one_at_a_time = threading.Lock()


@dataclass
class Renewed:
    segments_before: int
    segments_after: int
    purged_partitions: int


def build_segment(partitions: Sequence[PackedRow]) -> PackedSegment:
    builder = Builder()
    for run in runs_of(partitions):
        builder.add(Window.around(run), run)
    return builder.finish()


def renew_index() -> Renewed:
    """Leaves no dead entry, and as few segments as fit in memory one at a time."""
    before, purged = Segment.objects.count(), 0
    for shard in list(Shard.objects.values_list("pk", flat=True)):
        for group in _packed_groups(read_segments(shard)):
            dead = sum(one.partition_count - len(one.live) for one in group)
            if dead or len(group) > 1:
                merge_segments(group)
                purged += dead
        # Even if no entry was dead: a stem table may have words of segments that are gone.
        mapped.forget(shard_source(shard))
    return Renewed(before, Segment.objects.count(), purged)


def merge_segments(segments: list[SegmentRow]) -> None:
    """Replaces segments of one shard with one."""
    shard, renewed = segments[0].shard, {one.id for one in segments}
    live = BitMap.union(*(one.live for one in segments))
    partitions = read_packed(in_document_order(live))
    packed = build_segment(partitions) if partitions else None
    keys = [partition.key for partition in partitions]
    with writing():
        # Another process may have renewed some of them, and then holds their partitions.
        remaining = [one for one in read_segments(shard) if one.id in renewed]
        live = BitMap.union(BitMap(), *(one.live for one in remaining)) & BitMap(keys)
        for segment in remaining:
            drop_segment(segment)
        if packed and live:
            store_segment(shard, packed, keys, live)


def merge_after_commit(shard: int) -> None:
    transaction.on_commit(lambda: merge_what_is_due(shard), robust=True)


def merge_what_is_due(shard: int) -> None:
    """Does quick work at once, and leaves the rest to a thread."""
    while due := _due(shard):
        if sum(one.size for one in due) > QUICK:
            _start_thread(shard)
            return
        merge_segments(due)


def _start_thread(shard: int) -> None:
    with _busy_lock:
        if shard in _busy_shards:
            return
        _busy_shards.add(shard)
    threading.Thread(target=_merge_in_thread, args=[shard], name="renewal").start()


def _merge_in_thread(shard: int) -> None:
    try:
        with _one_at_a_time:
            while due := _due(shard):
                merge_segments(due)
    except Exception:
        logger.exception("Renewal failed. The index is as it was.")
    finally:
        connection.close()
        with _busy_lock:
            _busy_shards.discard(shard)


def _due(shard: int) -> list[SegmentRow]:
    """The segments to renew next, or none."""
    segments = read_segments(shard)
    tiers = defaultdict(list)
    for segment in segments:
        tiers[sum(segment.size >= limit for limit in TIERS)].append(segment)
    for tier in range(len(TIERS)):
        if len(tiers[tier]) >= FAN_IN:
            return _packed_groups(tiers[tier])[0]
    for segment in segments:
        is_decayed = segment.size <= segment.block_count * (1 - DEAD_SHARE)
        if is_decayed and segment.block_count >= TIERS[0]:
            return [segment]
    return []


def _packed_groups(segments: list[SegmentRow]) -> list[list[SegmentRow]]:
    groups: list[list[SegmentRow]] = []
    total = 0.0
    for segment in sorted(segments, key=lambda one: one.size):
        if not groups or total + segment.size > LARGEST_MERGE:
            groups.append([])
            total = 0
        groups[-1].append(segment)
        total += segment.size
    return groups
