"""Derives again all that a store holds apart from what people put into it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Sum

from core.database import refresh_statistics, sole_turn
from core.store_format import FORMAT, REVISION
from documents.editing.quotations import withhold_quoting_edits
from documents.importer.reanalysis import reanalyse_outdated
from documents.importer.report import Progress
from documents.models import Document, ElementRange, NodeName, OutlineNode, Partition, Store
from documents.storage.transactions import writing
from dodi.upgrade.state import State, format_state
from search.index.rebuild import drop_index
from thesaurus.review.keys import refresh_keys


def upgrade_derived(progress: Progress) -> list[str]:
    """Goes on where an earlier run stopped. Returns what the keeper should know."""
    with _upgrade_turn():
        if format_state() != State.OLDER:
            return []
        with writing():
            if not Document.objects.filter(revision=REVISION).exists():
                drop_index()
        failures = reanalyse_outdated(progress)
        _withhold_outdated()
        if Store.objects.filter(format=1).exists():
            withhold_quoting_edits()
        refresh_keys()
        refresh_statistics(Document, Partition, ElementRange, OutlineNode, NodeName)
        Store.objects.update(format=FORMAT, revision=REVISION)
    return [
        f"The store is now of format {FORMAT}.",
        *_restriction_notes(),
        *(f"Import this file again, as it is not searched: {one.detail}" for one in failures),
    ]


def _withhold_outdated() -> None:
    """Nobody knows which parts of a document that could not be read are restricted."""
    outdated = Document.objects.filter(revision__lt=REVISION)
    with writing():
        OutlineNode.objects.filter(document__in=outdated).update(is_restricted=True)
        outdated.update(is_restricted=True)


def _restriction_notes() -> list[str]:
    marked = Document.objects.filter(restricted_count__gt=0)
    if not (parts := marked.aggregate(all=Sum("restricted_count"))["all"]):
        return []
    closed = marked.filter(is_restricted=True).values_list("name", flat=True)
    return [
        f"Restricted parts, which their files mark as not public, are now hidden: {parts:,} in"
        f" {marked.count():,} of the documents. A collection can show them (Admin → Collections).",
        *(f"Nothing of {name} is public, as its root is restricted." for name in closed),
    ]


@contextmanager
def _upgrade_turn() -> Iterator[None]:
    while True:
        with sole_turn("upgrade") as is_held:
            if is_held:
                yield
                return
        time.sleep(1)
