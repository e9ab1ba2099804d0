"""A stretch of a document made well-formed, and its cutting into partitions.

Import, edit and indexing all work on windows. For most imports the window is the whole document.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from core.arrays import Ints, covered, distinct
from documents.storage.flags import BLOCK, SPANS
from documents.storage.markup import Markup, end_tag
from documents.storage.partition import Ancestor, DecodedPartition
from documents.storage.roles import Role, in_flow, roles_of

# In characters. A larger subtree is decomposed a level down; smaller neighbours share a row.
LARGEST = 32_000
SMALLEST = 4_000
# Running text is not cut at its asides, unless there is more of it than this.
LONGEST_FLOW = 1_000_000


@dataclass
class Window:
    """`markup.xml[begin:end]` is the stretch. The tags around it are borrowed from ancestors."""

    markup: Markup
    ids: Ints
    flags: Ints
    begin: int
    end: int

    @classmethod
    def around(cls, partitions: Sequence[DecodedPartition]) -> Self:
        """The window of consecutive partitions."""
        context = partitions[0].context
        opening = "".join(above.start_tag for above in context)
        stretch = "".join(partition.xml for partition in partitions)
        still_open = partitions[-1].open_at(len(partitions[-1].xml))
        closing = "".join(end_tag(above.start_tag) for above in reversed(still_open))
        ids = [np.array([above.id for above in context], dtype=np.int32)]
        flags = [np.array([above.flags for above in context], dtype=np.int32)]
        return cls(
            Markup(opening + stretch + closing),
            np.concatenate(ids + [partition.ids for partition in partitions]),
            np.concatenate(flags + [partition.flags for partition in partitions]),
            len(opening),
            len(opening) + len(stretch),
        )

    def bounds(self) -> list[int]:
        """Where to cut: the offset at which each partition starts, and last the end."""
        places, depths = self._cutting_places()
        bounds = [self.begin]
        for (place, following), depth in zip(pairwise([*places, self.end]), depths, strict=True):
            starts_subtree = depth == 1 and following - place >= SMALLEST
            is_full = following - bounds[-1] > LARGEST
            if place - bounds[-1] >= SMALLEST and (is_full or starts_subtree):
                bounds.append(place)
        return [*bounds, self.end]

    def _cutting_places(self) -> tuple[list[int], list[int]]:
        markup = self.markup
        start, stop = markup.start, markup.stop
        is_oversized = (stop - start > LARGEST) | (start < self.begin) | (stop > self.end)
        is_block = (self.flags & BLOCK) > 0
        role, is_short = roles_of(self.flags), stop - start <= LONGEST_FLOW
        is_block &= ~(in_flow(role) & is_short[markup.parent])
        is_whole = ((role == Role.LINE) | (role == Role.CHOICE)) & is_short
        inline = np.flatnonzero(is_oversized & (is_whole | ~is_block))
        in_inline = covered(inline + 1, markup.end[inline], len(start)) > 0
        allowed = is_oversized[markup.parent] & is_block & ~in_inline
        # An element keeps its first children, among which is its heading.
        first_children = start - start[markup.parent] < SMALLEST // 4
        allowed &= ~(first_children & (start[markup.parent] >= self.begin))
        allowed &= (start > self.begin) & (start < self.end)
        return start[allowed].tolist(), markup.depth[allowed].tolist()

    def cut(self, bounds: Sequence[int]) -> list[DecodedPartition]:
        return [self._partition(begin, end) for begin, end in pairwise(bounds)]

    def _partition(self, begin: int, end: int) -> DecodedPartition:
        markup = self.markup
        low, high = markup.start.searchsorted([begin, end]).tolist()
        context = []
        above = markup.parent.item(low)
        while above >= 0:
            stop = markup.stop.item(above)
            flags = self.flags.item(above) | SPANS
            ends_at = stop - begin if stop <= end else 0
            context.append(Ancestor(self.ids.item(above), markup.start_tag(above), flags, ends_at))
            above = markup.parent.item(above)
        spans = markup.stop[low:high] > end
        used = distinct(markup.name[low:high])
        return DecodedPartition(
            markup.xml[begin:end],
            context[::-1],
            [markup.names[name] for name in used.tolist()],
            self.ids[low:high],
            markup.depth[low:high],
            (self.flags[low:high] & ~SPANS | spans * SPANS).astype(np.int32),
            used.searchsorted(markup.name[low:high]),
            markup.start[low:high] - begin,
            np.where(spans, 0, markup.stop[low:high] - begin),
        )
