"""The view files that only `dodi serve` and `prepare_index` write: no query is worth the wait.

Where one is missing, or a document has changed since, the database is asked instead.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from core.arrays import Ints, among
from core.cache import cache
from core.files import mapped
from core.files.mapped import Arrays, ViewFile
from search.index.assembly import Assembly
from search.index.cards import Cards, make_cards
from search.index.layout import Source
from search.index.postings_table import PostingsTable
from search.index.tabulation import tabulate_element_keys
from search.index.view_files import is_worth_a_file
from search.storage.shards import shard_documents, shard_source

# How often a process looks for a file that it lacks.
LOOK_SECONDS = 10
# A larger shard is one huge document, and all of it would have to be in memory.
MOST_PARTITIONS = 5000


class Table(Protocol):
    generation: int
    documents: Ints


T = TypeVar("T", bound=Table)


@dataclass(frozen=True)
class PreparedFile(Generic[T]):
    kind: str
    make: Callable[[Assembly, Sequence[Source]], Arrays]
    open: Callable[[int, Arrays], T]

    def find(self, shard: int, generation: int) -> T | None:
        """Of this generation of the shard, or of another."""
        return self._look(shard, generation, time.monotonic() // LOOK_SECONDS)

    def _look(self, shard: int, generation: int, moment: float) -> T | None:
        look = generation, moment
        last_look, table = cache.find((self.kind, shard)) or (None, None)
        if last_look == look or (table and table.generation == generation):
            return table
        return cache.latest((self.kind, shard), look, lambda: self._load(shard, generation, table))

    def _load(self, shard: int, generation: int, table: T | None) -> T | None:
        file = mapped.newest(shard_source(shard), self.kind)
        if file is None:
            return None
        if table is None or table.generation != file.generation:
            arrays = mapped.read(file)
            table = self.open(file.generation, arrays) if arrays else None
        # A document may have been purged on another machine, which removed only its own files.
        if table and table.generation != generation:
            held = shard_documents(shard)
            if not (len(held) and among(table.documents, held[:, 0]).all()):
                mapped.discard(file)
                return None
        return table

    def is_due(self, shard: int, generation: int, assembly: Assembly) -> bool:
        """Whether it is missing or stale, and the shard is of a size for it. Looks at once."""
        table = self._look(shard, generation, time.monotonic())
        is_fit = is_worth_a_file(assembly) and len(assembly.text.partition_key) <= MOST_PARTITIONS
        is_current = table and table.generation == generation
        return is_fit and not is_current and mapped.may_write(shard_source(shard))

    def write(self, shard: int, generation: int, assembly: Assembly, sources: list[Source]) -> None:
        file = ViewFile(shard_source(shard), self.kind, generation)
        mapped.write(file, self.make(assembly, sources))


CARDS = PreparedFile("cards-1", lambda assembly, _sources: make_cards(assembly), Cards)
ELEMENT_TABLE = PreparedFile("keys-1", tabulate_element_keys, PostingsTable)
