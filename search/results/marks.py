"""The positions to mark for each occurrence."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Int32s, SpacedInt32s, WrittenInt64s, kernel
from core.compiled.ordered import seek
from search.matching.occurrences import NO_POSITION, Occurrences

# Per word and hit; more could not be shown.
MOST_MARKS = 200
NO_MARKS: Ints = np.zeros(0, dtype=np.int64)
_LONGEST, _LAST_GROUP = 0xFFFF, 0x7FFF


class Mark(NamedTuple):
    position: int
    length: int
    group: int  # Which word of the query it answers.
    continues: bool = False  # Whether it is the rest of a phrase, after a jump.


def packed(marks: Iterable[Mark]) -> Ints:
    """Sorted, and each in one integer: 32 bits for the position, then 16, 15 and 1."""
    numbers = (
        at << 32 | min(n, _LONGEST) << 16 | group << 1 | goes for at, n, group, goes in marks
    )
    return np.array(sorted(numbers), dtype=np.int64)


def unpacked(marks: Ints) -> list[Mark]:
    return [
        Mark(mark >> 32, mark >> 16 & _LONGEST, mark >> 1 & _LAST_GROUP, bool(mark & 1))
        for mark in marks.tolist()
    ]


@kernel
def mark_end(mark: int) -> int:
    """The position after a packed one."""
    return (mark >> 32) + (mark >> 16 & _LONGEST)


@kernel
def mark_group(mark: int) -> int:
    return mark >> 1 & _LAST_GROUP


def marks_within(groups: Sequence[Occurrences], start: int, stop: int) -> Ints:
    """Packed: those of each group's first occurrences in a range of keys."""
    marks, count = np.empty(MOST_MARKS * len(groups), np.int64), 0
    routed: list[Mark] = []
    for group, found in enumerate(groups):
        if found.routes:
            low, high = found.keys.searchsorted(np.array([start, stop], np.int32)).tolist()
            routed += marks_of(found, slice(low, min(high, low + MOST_MARKS)), group)
        else:
            where = found.keys, found.positions, found.lengths
            count = _add_marks(marks, count, *where, start, stop, group)
    marks = np.append(marks[:count], packed(routed)) if routed else marks[:count]
    marks.sort()
    return marks


@kernel
def _add_marks(
    marks: WrittenInt64s,
    count: int,
    keys: Int32s,
    positions: Int32s,
    lengths: SpacedInt32s,
    start: int,
    stop: int,
    group: int,
) -> int:
    low = seek(keys, start, len(keys) // 2)
    for at in range(low, min(seek(keys, stop, low), low + MOST_MARKS)):
        if positions[at] != NO_POSITION:
            marks[count] = positions[at] << 32 | min(lengths[at], _LONGEST) << 16 | group << 1
            count += 1
    return count


def marks_of(found: Occurrences, chosen: slice, group: int) -> list[Mark]:
    """A phrase that takes jumps has a mark for each stretch, in the order of its words."""
    places = zip(found.positions[chosen].tolist(), found.lengths[chosen].tolist(), strict=True)
    marks = [Mark(at, length, group) for at, length in places if at != NO_POSITION]
    if not found.routes:
        return marks
    return [stretch for mark in marks for stretch in _stretches(mark, found)]


def _stretches(mark: Mark, found: Occurrences) -> list[Mark]:
    for routes in found.routes:
        row = min(int(routes[:, 0].searchsorted(mark.position)), len(routes) - 1)
        if routes.shape[1] == mark.length and routes[row, 0] == mark.position:
            marks = [mark._replace(length=0)]
            for position in routes[row].tolist():
                if position != marks[-1].position + marks[-1].length:
                    marks.append(Mark(position, 0, mark.group, continues=True))
                marks[-1] = marks[-1]._replace(length=marks[-1].length + 1)
            return marks
    return [mark]
