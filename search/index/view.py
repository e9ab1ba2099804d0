"""A shard as one reader may see it. Every kind of query runs on views, and on nothing else.

What the reader may not see is not in the view at all: not in its elements, its postings or its
statistics. So no query can reveal it, and none has to check.
"""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from pyroaring import FrozenBitMap

from core.arrays import EMPTY, Ints, distinct, first_of_runs, joined, offsets
from core.cache import cache
from documents.access.mask import Rules, visible_elements
from documents.storage.flags import RESTRICTED, SPANS
from documents.storage.skeleton import Skeleton
from search.index.assembly import Assembly, TableMaker, Text, count_tokens
from search.index.keys import VALUE, WORD
from search.index.layout import Source
from search.index.postings import KeyRange, read_postings
from search.index.visible_text import visible_text

T = TypeVar("T")


class Postings(NamedTuple):
    """Where a key occurs. Only a word has positions."""

    positions: FrozenBitMap
    elements: Ints  # Sorted; an element is there once for each position that it owns.
    element_positions: Ints  # The positions again, in the order of `elements`.


NO_POSTINGS = Postings(FrozenBitMap(), EMPTY, EMPTY)


class Passage(NamedTuple):
    partition: int
    pieces: list[tuple[int, int, int]]  # Start and length in the partition's XML, and seam.
    position: int  # Of its first token.


class View:
    def __init__(
        self,
        slot: Hashable,
        generation: int,
        assembly: Assembly,
        sources: list[Source],
        ordinals: Ints | None = None,
    ) -> None:
        """`ordinals` maps the shard's elements to this view's, with -1 for any not visible."""
        self._slot, self._generation = slot, generation
        self.key = (slot, generation)
        self.assembly = assembly
        self.sources = sources
        self._ordinals = ordinals
        before = assembly.tokens_before
        self.token_count = int(before[-1])
        # Elements with words of their own.
        self.leaf_count = int(np.count_nonzero(before[1:] != before[:-1]))

    @property
    def documents(self) -> Ints:
        """The key of the document at each of the skeleton's roots."""
        return self.assembly.documents

    @property
    def skeleton(self) -> Skeleton:
        return self.assembly.skeleton

    @property
    def text(self) -> Text:
        return self.assembly.text

    @property
    def tokens_before(self) -> Ints:
        return self.assembly.tokens_before

    @cached_property
    def has_restricted_parts(self) -> bool:
        return bool(np.bitwise_or.reduce(self.skeleton.flags) & RESTRICTED)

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
        return View((self._slot, rules), self._generation, shown, sources, ordinals)

    def per_element(self, make: TableMaker) -> tuple[Ints, ...]:
        """Like `derived`, but after an edit it is made again only for the changed documents."""
        tables = self.assembly.tables
        if make not in tables:
            tables[make] = make(self.skeleton)
        return tables[make]

    def derived(self, make: Callable[["View"], T]) -> T:
        """`make(self)`, kept in the cache until the shard changes."""
        return cache.latest((make, self._slot), self._generation, lambda: make(self))

    def postings(self, wanted: Iterable[KeyRange]) -> dict[KeyRange, Postings]:
        """For each range, the union of its keys' postings."""
        return find_postings([(self, wanted)])[0]

    def elements(self, key: str) -> Ints:
        """The sorted ordinals of an attribute, value or namespace key."""
        keys = KeyRange.exactly(key)
        return self.postings([keys])[keys].elements

    def decode(self, keys: KeyRange, parts: list[Ints]) -> Postings:
        if not parts:
            return NO_POSTINGS
        numbers = distinct(joined(parts))
        if keys.low[0] == WORD:
            owners = self.owners(numbers)
            order = owners.argsort(kind="stable")
            positions = FrozenBitMap(array("I", numbers.tobytes()), optimize=False)
            return Postings(positions, owners[order], numbers[order])
        if self._ordinals is not None:
            numbers = self._ordinals[numbers]
            numbers = numbers[numbers >= 0]
            if keys.low[0] == VALUE:
                numbers = numbers[(self.skeleton.flags[numbers] & SPANS) == 0]
        return NO_POSTINGS._replace(elements=numbers)

    def owners(self, positions: Ints) -> Ints:
        return self.text.run_owner[self.text.run_start.searchsorted(positions, "right") - 1]

    def token_counts(self, starts: Ints, ends: Ints) -> Ints:
        """The length in tokens of each range of ordinals."""
        return self.tokens_before[ends] - self.tokens_before[starts]

    def passage(self, index: int) -> Passage:
        text = self.text
        position, first = text.passage_position.item(index), text.passage_piece.item(index)
        some = slice(first, first + text.passage_pieces.item(index))
        columns = text.piece_start[some], text.piece_length[some], text.piece_seam[some]
        pieces = list(zip(*(column.tolist() for column in columns), strict=True))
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

    def opening_passages(self, ordinal: int, most: int) -> list[tuple[int, int, int]]:
        """The first passages with words of this element: index, first position, token count."""
        text, skeleton = self.text, self.skeleton
        bounds = np.array([ordinal, skeleton.end[ordinal]], dtype=np.int32)
        # Text that follows a child goes back to an earlier owner, so owners are not quite sorted.
        highest = self.derived(_highest_owners)
        low, high = highest.searchsorted(bounds).tolist()
        if high < len(highest):
            # Asides and other readings come after the text around them, in the same partition.
            starts = text.partition_position
            following = starts.searchsorted(text.run_start[high], "right")
            is_last = following == len(starts)
            high = len(highest) if is_last else text.run_start.searchsorted(starts[following])
        owners = text.run_owner[low:high]
        runs = low + np.flatnonzero((owners >= bounds[0]) & (owners < bounds[1]))[: 20 * most]
        starts = text.run_start[runs]
        passages = text.passage_position.searchsorted(starts, "right") - 1
        first = np.flatnonzero(first_of_runs(passages))
        counts = np.add.reduceat(text.run_length[runs], first) if len(runs) else EMPTY
        columns = passages[first], starts[first], counts
        return list(zip(*(column[:most].tolist() for column in columns), strict=True))


def find_postings(
    wanted: Sequence[tuple[View, Iterable[KeyRange]]],
) -> list[dict[KeyRange, Postings]]:
    """`View.postings` for views of different shards, which share their trips to the database."""
    found = [cache.find_each(view.key, ranges) for view, ranges in wanted]
    lacking = [
        (view, held, missing)
        for (view, _ranges), held in zip(wanted, found, strict=True)
        if (missing := _missing(held))
    ]
    sources = {one.segment: (one, missing) for view, _, missing in lacking for one in view.sources}
    asked = ((segment, missing) for segment, (_source, missing) in sources.items())
    for segment, keys, numbers in read_postings(asked):
        source, missing = sources[segment]
        shifts = source.positions if keys.low[0] == WORD else source.elements
        missing[keys].append(shifts.apply(numbers))
    for view, held, missing in lacking:
        for keys, parts in missing.items():
            held[keys] = cache.keep((view.key, keys), view.decode(keys, parts))
    return found


def _missing(held: dict[KeyRange, Postings]) -> dict[KeyRange, list[Ints]]:
    return {keys: [] for keys, postings in held.items() if postings is None}


def _highest_owners(view: View) -> Ints:
    return np.maximum.accumulate(view.text.run_owner)
