"""A shard as one reader may see it. Every kind of query runs on views, and on nothing else.

What the reader may not see is not in the view at all: not in its elements, its postings or its
statistics. So no query can reveal it, and none has to check.
"""

import time
from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

import numpy as np

from core.arrays import EMPTY, Ints, distinct, joined, offsets
from core.cache import cache, is_mapped
from documents.access.mask import Rules, visible_elements
from documents.storage.flags import RESTRICTED, SPANS
from documents.storage.languages import languages_of
from documents.text.items import Seam
from search.index.assembly import Assembly, count_tokens
from search.index.cards import Cards
from search.index.keys import VALUE, WORD
from search.index.layout import Source
from search.index.postings import NO_POSTINGS, KeyRange, Postings, SegmentFile, read_postings
from search.index.postings_table import Cover, PostingsTable
from search.index.prepared_files import CARDS, ELEMENT_TABLE
from search.index.view_files import may_have_stem_table, stem_table
from search.index.visible_text import visible_text

T = TypeVar("T")


class Passage(NamedTuple):
    partition: int
    pieces: list[tuple[int, int, int]]  # Start and length in the partition's XML, and seam.
    position: int  # Of its first token.


class View:
    def __init__(
        self,
        shard: int,
        generation: int,
        assembly: Assembly,
        sources: list[Source],
        ordinals: Ints | None = None,
        rules: Rules | None = None,
    ) -> None:
        """`ordinals` maps the shard's elements to this view's, with -1 for any not visible."""
        self.shard, self._generation = shard, generation
        self._slot: Hashable = shard if rules is None else (shard, rules)
        self.key = (self._slot, generation)
        self.made_at = time.monotonic()
        self.assembly, self.is_shared = assembly, is_mapped(assembly.tokens_before)
        self.documents = assembly.documents  # The key of the one at each of the skeleton's roots.
        self.skeleton, self.text = assembly.skeleton, assembly.text
        self.sources = sources
        self._ordinals = ordinals
        before = self.tokens_before = assembly.tokens_before
        self.token_count = int(before[-1])
        # Elements with words of their own.
        self.leaf_count = int(np.count_nonzero(before[1:] != before[:-1]))

    @cached_property
    def languages(self) -> frozenset[str]:
        """Those of its texts, and so by whose rules a query is analysed."""
        return languages_of(self.skeleton.flags)

    @cached_property
    def has_restricted_parts(self) -> bool:
        return bool(np.bitwise_or.reduce(self.skeleton.flags) & RESTRICTED)

    @cached_property
    def has_readings(self) -> bool:
        """Other than the first."""
        return bool(len(self.text.jump_source) and self.text.passage_seam.max() >= Seam.READING)

    def restricted(self, rules: Rules) -> "View":
        visible = visible_elements(self.skeleton, self.documents.tolist(), rules)
        kept = self.skeleton.holding(visible)
        ordinals = np.where(visible, offsets(kept)[:-1], -1).astype(np.int32)
        text, shifts = visible_text(self.text, self.skeleton, ordinals)
        sources = [
            one._replace(positions=one.positions.then(shifts)) if shifts else one
            for one in self.sources
        ]
        documents = self.documents[kept[self.skeleton.roots]]
        skeleton = self.skeleton.restricted(visible)
        shown = Assembly(documents, EMPTY, {}, skeleton, text, count_tokens(text, len(skeleton)))
        return View(self.shard, self._generation, shown, sources, ordinals, rules)

    def derived(self, make: Callable[["View"], T]) -> T:
        """`make(self)`, kept in the cache until the shard changes."""
        return cache.latest((make, self._slot), self._generation, lambda: make(self))

    def has_derived(self, make: Callable[["View"], T]) -> bool:
        held = cache.find((make, self._slot))
        return bool(held and held[0] == self._generation)

    def postings(self, wanted: Iterable[KeyRange]) -> dict[KeyRange, Postings]:
        """For each range, the union of its keys' postings."""
        return find_postings([(self, wanted)])[0]

    def stem_table(self) -> PostingsTable | None:
        """A limited reader's view uses the table of the whole shard, if that is at hand."""
        held = cache.find(("stems", self.shard))
        if held and held[0] == self._generation:
            return held[1]
        whole: View | None = self
        if self._ordinals is not None:
            found = cache.find(("view", self.shard))
            whole = found[1] if found and found[0] == self._generation else None
        if whole is None or not may_have_stem_table(self.shard, whole.assembly):
            return None
        return stem_table(self.shard, self._generation, whole.assembly, whole.sources)

    def element_table(self) -> PostingsTable | None:
        return ELEMENT_TABLE.find(self.shard, self._generation)

    def cards(self) -> Cards | None:
        return CARDS.find(self.shard, self._generation)

    def due_files(self) -> list[Callable[[], None]]:
        """Of a view of everything: what writes each prepared file that is missing or stale."""
        shard = self.shard, self._generation, self.assembly
        due = (file for file in (CARDS, ELEMENT_TABLE) if file.is_due(*shard))
        return [partial(file.write, *shard, self.sources) for file in due]

    def is_numbered_like(self, table: PostingsTable) -> bool:
        return self._ordinals is None and table.generation == self._generation

    def cover(self, table: PostingsTable) -> Cover:
        key, generations = (table.numbering, self._slot), (self._generation, table.generation)
        return cache.latest(key, generations, lambda: table.cover(self.sources))

    def elements(self, key: str) -> Ints:
        """The sorted ordinals of an attribute, value or namespace key."""
        keys = KeyRange.exactly(key)
        return self.postings([keys])[keys].elements

    def decode(self, keys: KeyRange, parts: list[Ints]) -> Postings:
        if not any(map(len, parts)):
            return NO_POSTINGS
        numbers = distinct(joined(parts))
        if keys.low[0] == WORD:
            owners = self.owners(numbers)
            order = owners.argsort(kind="stable")
            return Postings(owners[order], numbers[order])
        if self._ordinals is not None:
            numbers = self._ordinals[numbers]
            numbers = numbers[numbers >= 0]
            if keys.low[0] == VALUE:
                numbers = numbers[(self.skeleton.flags[numbers] & SPANS) == 0]
        return Postings(numbers, EMPTY)

    def owners(self, positions: Ints) -> Ints:
        return self.text.run_owner[self.text.run_start.searchsorted(positions, "right") - 1]

    def token_counts(self, starts: Ints, ends: Ints) -> Ints:
        """The length in tokens of each range of ordinals."""
        return self.tokens_before.take(ends) - self.tokens_before.take(starts)

    def passage(self, index: int) -> Passage:
        text = self.text
        position, first = text.passage_position.item(index), text.passage_piece.item(index)
        some = slice(first, first + text.passage_pieces.item(index))
        starts, lengths = text.piece_start.data[some], text.piece_length.data[some]
        pieces = list(zip(starts, lengths, text.piece_seam.data[some], strict=True))
        return Passage(self.partition_at(position), pieces, position)

    def partition_at(self, position: int) -> int:
        text = self.text
        return text.partition_key.item(bisect_right(text.partition_position.data, position) - 1)

    def passage_stop(self, index: int) -> int:
        """The position after its last token."""
        text = self.text
        if index + 1 < len(text.passage_position):
            return text.passage_position.item(index + 1) - 1
        return text.run_start.item(-1) + text.run_length.item(-1)


def find_postings(
    wanted: Sequence[tuple[View, Iterable[KeyRange]]],
) -> list[dict[KeyRange, Postings]]:
    """`View.postings` for views of different shards, which share their trips to the database."""
    found: list[dict[KeyRange, Postings]] = []
    lacking: list[tuple[View, dict[KeyRange, Postings], KeyRange, list[Ints]]] = []
    asked: dict[SegmentFile, tuple[Source, dict[KeyRange, list[Ints]]]] = {}
    for view, ranges in wanted:
        held: dict[KeyRange, Postings] = {}
        found.append(held)
        kind, table, is_current = "", None, False
        for keys in ranges:
            if keys.low[0] != kind:
                kind = keys.low[0]
                table = view.stem_table() if kind == WORD else view.element_table()
                is_current = bool(table and view.is_numbered_like(table))
            if table and is_current and (tabled := table.postings(keys)):
                held[keys] = tabled
            elif kept := cache.find((view.key, keys)):
                held[keys] = kept
            else:
                parts, sources = [], view.sources
                if table and not is_current and (tabled := table.postings(keys)):
                    shifts, sources, _size = view.cover(table)
                    parts.append(shifts.apply(getattr(tabled, table.numbering)))
                lacking.append((view, held, keys, parts))
                for source in sources:
                    asked.setdefault(source.segment, (source, {}))[1][keys] = parts
    for segment, keys, numbers in read_postings((one, some[1]) for one, some in asked.items()):
        source, missing = asked[segment]
        shifts = source.positions if keys.low[0] == WORD else source.elements
        missing[keys].append(shifts.apply(numbers))
    for view, held, keys, parts in lacking:
        held[keys] = cache.keep((view.key, keys), view.decode(keys, parts))
    return found
