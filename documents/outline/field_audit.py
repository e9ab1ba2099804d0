"""Checks a document's stored field values against a fresh analysis, and derives them again."""

import json
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from documents.models import Document, FieldSet
from documents.outline.reanalysis import Analysis, analyse_afresh
from documents.storage.field_rows import Value, insert_fields, pack_fields
from documents.storage.partition import DecodedPartition
from documents.storage.partition_rows import packed_rows


def check_fields(
    document: Document, partitions: set[int], sets: list[tuple[int, int, str]], fresh: Analysis
) -> Iterator[str]:
    """`sets` has the partition, the node's element and the content of each stored row."""
    if any(partition not in partitions for partition, _node, _content in sets):
        yield "It has field values of a partition that is gone."
    try:
        stored = {(node, repr(Value(*one))) for _, node, text in sets for one in json.loads(text)}
    except (ValueError, TypeError):
        yield "Its field values are damaged."
        return
    # A value that spans windows depends on where they end, and an edit has a window of its own.
    is_certain = fresh.window_count == 1 and (len(partitions) == 1 or not document.edit_count)
    if is_certain and (differing := stored ^ {(node, repr(one)) for node, one in fresh.values}):
        yield f"The fields differ from a fresh analysis, first at element {min(differing)[0]}."


def repair_fields(document: Document) -> None:
    FieldSet.objects.filter(document=document).delete()
    if not document.profile.get("fields"):
        return
    keys, ids = [], []
    for row in packed_rows(document.pk):
        keys.append(row.key)
        ids.append(DecodedPartition.unpack(row.arrays).ids)
    place = np.zeros(max(int(some.max()) for some in ids) + 1, dtype=np.int32)
    for at, some in enumerate(ids):
        place[some] = at
    held: dict[int, dict[int, list[Value]]] = defaultdict(lambda: defaultdict(list))
    fresh = analyse_afresh(document, (row.unpack() for row in packed_rows(document.pk)))
    for node, value in fresh.values:
        # As in an import, it goes with the partition of its last source.
        held[keys[max(place.item(abs(source)) for source in value.sources)]][node].append(value)
    insert_fields((document.pk, key, *row) for key in held for row in pack_fields(held[key]))
