"""Groups stored partitions into windows."""

from collections.abc import Iterable, Iterator

from documents.storage.partition import DecodedPartition
from documents.storage.partition_rows import PackedRow

# In characters. A window has a fixed cost, and its memory grows with its size.
RUN_SIZE = 1_000_000


def runs_of(rows: Iterable[PackedRow]) -> Iterator[list[DecodedPartition]]:
    """Lists of partitions that follow each other in a document.

    Those with consecutive keys were cut together, and no edit can come between them without
    replacing one.
    """
    run: list[DecodedPartition] = []
    size, expected = 0, None
    for row in rows:
        if run and ((row.document, row.key) != expected or size >= RUN_SIZE):
            yield run
            run, size = [], 0
        run.append(row.unpack())
        size, expected = size + len(run[-1].xml), (row.document, row.key + 1)
    if run:
        yield run
