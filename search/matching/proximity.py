"""Finds where some words stand near one another in running text, in any order."""

import numpy as np

from core.arrays import Ints, Mask, common_ancestors
from search.index.flows import Flows
from search.index.keys import FORM, INNER, WORD
from search.index.postings import KeyRange, read_range
from search.index.view import View
from search.index.wildcards import postings_of
from search.matching.occurrences import NO_POSITION, NOWHERE, Occurrences, in_order, merged

_FIRST_HANGUL, _LAST_HANGUL = "가", "힣"


def near_one_another(
    view: View, operands: list[Occurrences], gap: int, as_spans: bool = False
) -> Occurrences:
    """Each word that takes part, in the element that holds its whole match; or else the matches."""
    operands = [_by_position(found) for found in operands]
    if not all(len(found.keys) for found in operands):
        return NOWHERE
    # Words of another reading are near each other, and near those around what they replace.
    moved = [view.derived(Flows).in_first_reading(found.positions) for found in operands]
    parts = _matches(view, operands, gap, as_spans)
    if any(new is not found.positions for new, found in zip(moved, operands, strict=True)):
        homed = [
            found._replace(positions=new).take(new.argsort(kind="stable"))
            for new, found in zip(moved, operands, strict=True)
        ]
        parts += _matches(view, homed, gap, as_spans)
    return merged(parts)


def _matches(
    view: View, operands: list[Occurrences], gap: int, as_spans: bool
) -> list[Occurrences]:
    parts = []
    for at, first in enumerate(operands):
        members = _windows(view, first, operands[:at] + operands[at + 1 :], gap)
        elements = members[0].elements
        for other in members[1:]:
            elements = common_ancestors(
                elements, other.elements, view.skeleton.parent, view.skeleton.end
            )
        if as_spans:
            starts, weights = members[0].positions, np.min([one.weights for one in members], 0)
            parts.append(in_order(elements, starts, _stops(members) - starts, weights))
        else:
            parts += [
                in_order(elements, one.keys, one.lengths, one.weights)._replace(routes=one.routes)
                for one in members
            ]
    return parts


def _by_position(found: Occurrences) -> Occurrences:
    """Its keys become its positions, which stay when those are moved to another reading."""
    order = found.positions.argsort(kind="stable")
    return found._replace(keys=found.positions).take(order[found.positions[order] != NO_POSITION])


def _windows(
    view: View, first: Occurrences, others: list[Occurrences], gap: int
) -> list[Occurrences]:
    """The matches that start with the first operand. Of each other, the next free one is taken."""
    members = [first]
    for other in others:
        index = other.positions.searchsorted(members[0].positions + members[0].lengths)
        while (is_taken := _overlaps(other, index, members[1:])).any():
            index += is_taken
        exists = index < len(other.keys)
        members = [*(one.take(exists) for one in members), other.take(index[exists])]
    starts, stops = members[0].positions, _stops(members)
    inner, skipped = view.derived(_inner_syllables), view.derived(Flows).skipped(starts, stops - 1)

    def words(low: Ints, high: Ints) -> Ints:
        return high - low - inner.searchsorted(high) + inner.searchsorted(low + 1)

    own = sum(words(one.positions, one.positions + one.lengths) for one in members)
    is_close = (skipped >= 0) & (words(starts, stops) - skipped - own <= gap)
    return [one.take(is_close) for one in members]


def _overlaps(found: Occurrences, index: Ints, taken: list[Occurrences]) -> Mask:
    starts = found.positions.take(index, mode="clip")
    stops = starts + found.lengths.take(index, mode="clip")
    overlaps = np.zeros(len(index), dtype=bool)
    for one in taken:
        overlaps |= (starts < one.positions + one.lengths) & (stops > one.positions)
    return overlaps & (index < len(found.keys))


def _stops(members: list[Occurrences]) -> Ints:
    return np.max([one.positions + one.lengths for one in members], 0)


def _inner_syllables(view: View) -> Ints:
    """The positions that start no Korean word, since distance is counted in words."""
    hangul = KeyRange(WORD + _FIRST_HANGUL, WORD + chr(ord(_LAST_HANGUL) + 1))
    parts = [
        source.positions.apply(numbers)
        for source in view.sources
        for key, numbers in read_range(source.segment, hangul)
        if key.endswith(FORM + INNER)
    ]
    return np.sort(postings_of(view, parts).positions)
