"""The one seam between documents and their index. `search` registers the indexer at start-up.

Every call but `new_segment` runs inside the transaction that changes the document.
"""

from collections.abc import Sequence
from typing import Any, Protocol

from documents.models import Document
from documents.storage.partition import DecodedPartition
from documents.storage.window import Window


class SegmentBuilder(Protocol):
    """Analyses partitions. It uses no database, so it can run in a worker process."""

    def add(self, window: Window, partitions: Sequence[DecodedPartition]) -> None:
        """Takes a window and the partitions that it was cut into."""

    def finish(self) -> Any:
        """Something picklable, for `Indexer.add`."""


class Indexer(Protocol):
    def new_segment(self) -> SegmentBuilder: ...

    def add(self, segment: Any, documents: Sequence[Document], partitions: Sequence[int]) -> None:
        """Stores a finished segment. The partitions' keys are in the order they were added."""

    def retire(self, document: Document, partitions: Sequence[int]) -> None:
        """Clears the existence bits of partitions that an edit has replaced."""

    def remove(self, document: Document) -> None:
        """Forgets a document, before its partitions are deleted."""


_registered: list[Indexer] = []


def register_indexer(new: Indexer) -> None:
    _registered[:] = [new]


def indexer() -> Indexer:
    return _registered[0]
