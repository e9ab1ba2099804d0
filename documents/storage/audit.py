"""Checks that a document's partitions say the truth about their XML. Uses no database."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

import numpy as np

from core.arrays import Ints, distinct, joined, offsets
from documents.models import Document
from documents.storage.flags import BLOCK, DUMMY, HEADING, MARKED, NODE, RANK, RESTRICTED, SPANS
from documents.storage.partition import Ancestor, DecodedPartition
from documents.storage.partition_rows import PackedRow
from documents.storage.runs import runs_of
from documents.storage.window import Window


def check_partitions(
    document: Document, rows: Sequence[PackedRow], ranges: set[tuple[int, int, int]]
) -> Iterator[str]:
    """`ranges` has the first id, the last id and the partition of each stored element range."""
    ids, expected_ranges, still_open = [], set(), list[Ancestor]()
    row_of = iter(rows)
    for run in runs_of(rows):
        for partition, fresh, row in zip(run, _cut_again(run), row_of, strict=False):
            if wrong := _differences(partition, fresh):
                yield f"Partition {row.key} disagrees with its XML in: {', '.join(wrong)}."
            if _without_ends(partition.context) != _without_ends(still_open):
                yield f"Partition {row.key} does not continue the one before it."
            if row.floor != partition.floor:
                yield f"Partition {row.key} has the wrong floor."
            still_open = partition.open_at(len(partition.xml))
            expected_ranges |= {(*run, row.key) for run in partition.id_ranges()}
            ids.append(partition.ids)
    if still_open:
        yield "The XML is cut short."
    if differing := ranges ^ expected_ranges:
        yield f"The element ranges are wrong, first at element {min(differing)[0]}."
    every = joined(ids)
    if len(distinct(every)) != len(every):
        yield "An element id is used twice."
    if len(every) != document.element_count:
        yield f"It has {len(every)} elements, but its element_count is {document.element_count}."
    if every.max() >= document.next_element:
        yield "Its next_element is an id that is in use."


def _cut_again(run: list[DecodedPartition]) -> list[DecodedPartition]:
    window = Window.around(run)
    return window.cut((window.begin + offsets([len(partition.xml) for partition in run])).tolist())


def _differences(stored: DecodedPartition, fresh: DecodedPartition) -> list[str]:
    def value(partition: DecodedPartition, name: str) -> object:
        if name == "name":
            return np.array(partition.names, dtype=object)[partition.name].tolist()
        found = getattr(partition, name)
        return found.tolist() if isinstance(found, np.ndarray) else found

    names = [field.name for field in fields(DecodedPartition) if field.name not in ("xml", "names")]
    return [name for name in names if value(stored, name) != value(fresh, name)]


def _without_ends(ancestors: list[Ancestor]) -> list[tuple[int, str, int]]:
    return [(above.id, above.start_tag, above.flags | SPANS) for above in ancestors]


def check_flags(rows: Sequence[PackedRow], fresh: Ints, is_one_window: bool) -> Iterator[str]:
    """Read in several windows, what is inline depends a little on where the windows end."""
    partitions = [DecodedPartition.unpack(row.arrays) for row in rows]
    stored = joined([partition.flags for partition in partitions])
    firsts = offsets([len(partition.ids) for partition in partitions])[:-1]
    if not (stored[firsts] & BLOCK).all():
        yield "A partition does not start with a block."
    # An edit cannot see that a label now comes from an element in another partition.
    certain = ~(SPANS | HEADING) if is_one_window else NODE | DUMMY | RANK | RESTRICTED | MARKED
    differing = (stored ^ fresh) & certain
    differing[firsts] &= ~BLOCK
    if differing.any():
        element = joined([partition.ids for partition in partitions])[differing > 0][0]
        yield f"The flags differ from a fresh analysis, first at element {element}."
