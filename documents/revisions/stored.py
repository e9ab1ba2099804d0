"""The stored version of a document, handed to a worker in a file."""

import pickle
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Self

from core.database import snapshot
from core.processes.scratch import read_spool
from documents.models import Document
from documents.storage.partition_rows import PackedRow, packed_rows


class StoredVersion(NamedTuple):
    path: Path
    generation: int
    next_element: int

    @classmethod
    def write(cls, key: int, folder: Path) -> Self | None:
        """None if the document has been deleted."""
        path = folder / f"stored-{key}"
        with snapshot():
            found = Document.objects.filter(pk=key).values_list("generation", "next_element")
            if (state := found.first()) is None:
                return None
            with path.open("wb") as file:
                for row in packed_rows(key):
                    pickle.dump(row, file)
        return cls(path, *state)

    def rows(self) -> Iterator[PackedRow]:
        return read_spool(self.path)
