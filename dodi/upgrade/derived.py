"""Derives again all that a store holds apart from what people put into it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from core.database import refresh_statistics, sole_turn
from core.store_format import FORMAT, REVISION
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
        refresh_keys()
        refresh_statistics(Document, Partition, ElementRange, OutlineNode, NodeName)
        Store.objects.update(format=FORMAT, revision=REVISION)
    return [
        f"The store is now of format {FORMAT}.",
        *(f"Import this file again, as it is not searched: {one.detail}" for one in failures),
    ]


@contextmanager
def _upgrade_turn() -> Iterator[None]:
    while True:
        with sole_turn("upgrade") as is_held:
            if is_held:
                yield
                return
        time.sleep(1)
