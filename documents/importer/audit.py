"""Checks every document's partitions, outline and fields against a fresh analysis of its XML."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from django.db.models import Sum

from core.errors import InputError
from core.packing import DAMAGE
from core.processes.workers import Workers
from documents.models import Document, ElementRange, FieldSet
from documents.outline.audit import check_outline, check_strays
from documents.outline.draft import Draft
from documents.outline.field_audit import check_fields
from documents.outline.reanalysis import analyse_afresh
from documents.storage.audit import check_flags, check_partitions
from documents.storage.partition_rows import PackedRow, packed_rows

# Below this many elements, starting worker processes takes longer than it saves.
PARALLEL_ELEMENTS = 200_000


class Problem(NamedTuple):
    place: str
    detail: str


@contextmanager
def workers_for_store() -> Iterator[Workers]:
    with Workers() as workers:
        if (Document.objects.aggregate(all=Sum("element_count"))["all"] or 0) > PARALLEL_ELEMENTS:
            workers.start()
        yield workers


def check_documents(workers: Workers) -> Iterator[Problem]:
    """Call it inside `snapshot`."""
    for document, details, draft in workers.map(_analyse, _jobs()):
        if draft is not None:
            details += check_outline(document, draft)
        place = f"{document.collection.name}: {document.name}"
        yield from (Problem(place, detail) for detail in details)
    yield from (Problem("outlines", detail) for detail in check_strays())


def _jobs() -> Iterator[tuple]:
    for key in list(Document.objects.values_list("pk", flat=True)):
        ranges = ElementRange.objects.filter(document=key).values_list("first", "last", "partition")
        document = Document.objects.select_related("collection", "applied_profile").get(pk=key)
        sets = FieldSet.objects.filter(document=key).values_list("partition", "element", "content")
        yield document, list(packed_rows(key)), set(ranges), list(sets)


def _analyse(
    document: Document,
    rows: list[PackedRow],
    ranges: set[tuple[int, int, int]],
    field_sets: list[tuple[int, int, str]],
) -> tuple[Document, list[str], Draft | None]:
    details: list[str] = []
    if not rows:
        return document, ["It has no stored XML."], None
    try:
        details += check_partitions(document, rows, ranges)
        fresh = analyse_afresh(document, (row.unpack() for row in rows))
        details += check_flags(rows, fresh.flags, fresh.window_count == 1)
    except (InputError, *DAMAGE) as error:
        return document, [*details, f"Its stored XML is damaged ({error})."], None
    details += check_fields(document, {row.key for row in rows}, field_sets, fresh)
    return document, details, fresh.draft
