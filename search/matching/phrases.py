"""Matches phrases on the words' postings, in one pass over each."""

from collections.abc import Callable

import numpy as np

from core.arrays import Ints, Mask, distinct
from core.compiled.kernel import Int32s, kernel
from documents.storage.skeleton import Skeleton
from search.index.postings import KeyRange, Postings
from search.query.patterns import Slot

# Of the hash table, for each position in it. A sparse one is passed with few wrong guesses.
_SLOTS_EACH, _MANY_SLOTS = 16, 2**16


def phrase_starts(words: list[Postings], skeleton: Skeleton) -> Postings:
    """Where the words follow one another, with the smallest element that holds them all."""
    rarest, *others = sorted(range(len(words)), key=lambda at: len(words[at].positions))
    holders, starts = words[rarest].elements, words[rarest].positions - rarest
    for offset in others:
        word = words[offset]
        places = places_in(word.positions, starts, offset)
        holders, starts = _holding(
            holders, starts, places, word.elements, skeleton.parent, skeleton.end
        )
    if _are_in_order(holders, starts):
        return Postings(holders, starts)
    ordered = distinct(holders.astype(np.int64) << 32 | starts)
    return Postings((ordered >> 32).astype(np.int32), ordered.astype(np.int32))


@kernel
def _are_in_order(holders: Int32s, starts: Int32s) -> bool:
    for at in range(1, len(starts)):
        if holders[at] << 32 | starts[at] <= holders[at - 1] << 32 | starts[at - 1]:
            return False
    return True


def held_by(positions: Ints, wanted: Ints) -> Mask:
    return places_in(positions, wanted, 0) >= 0


@kernel
def places_in(positions: Int32s, starts: Int32s, offset: int) -> Ints:
    """For each start, where `positions` has the one at this offset from it, or -1. In any order."""
    size = 1
    while size < max(min(_SLOTS_EACH * len(starts), _MANY_SLOTS), 2 * len(starts) + 1):
        size *= 2
    # A slot has the number, from 1, of the first start that is equal to it.
    slots, firsts = np.zeros(size, np.int32), np.empty(len(starts), np.int32)
    places = np.empty(len(starts), np.int32)
    for at in range(len(starts)):
        slot = _slot(starts[at] + offset, size)
        while slots[slot] and starts[slots[slot] - 1] != starts[at]:
            slot = (slot + 1) & (size - 1)
        slots[slot] = slots[slot] or at + 1
        firsts[at], places[at] = slots[slot] - 1, -1
    for place in range(len(positions) if len(starts) else 0):
        slot = _slot(positions[place], size)
        while slots[slot]:
            if starts[slots[slot] - 1] + offset == positions[place]:
                places[slots[slot] - 1] = place
                break
            slot = (slot + 1) & (size - 1)
    for at in range(len(starts)):
        places[at] = places[firsts[at]]
    return places


@kernel
def _slot(position: int, size: int) -> int:
    return (position * 0x9E3779B97F4A7C1 >> 32) & (size - 1)


@kernel
def _holding(
    holders: Int32s, starts: Int32s, places: Int32s, elements: Int32s, parent: Int32s, end: Int32s
) -> tuple[Ints, Ints]:
    """The starts that have a place, and their holders, widened to take in the element there."""
    wider, kept, count = np.empty(len(starts), np.int32), np.empty(len(starts), np.int32), 0
    for at in range(len(starts)):
        if places[at] >= 0:
            holder, other = min(holders[at], elements[places[at]]), elements[places[at]]
            other = max(holders[at], other)
            while other != holder and other >= end[holder] and parent[holder] >= 0:
                holder = parent[holder]
            wider[count], kept[count], count = holder, starts[at], count + 1
    return wider[:count], kept[:count]


def check_spacing(
    slots: tuple[Slot, ...], count: int, having: Callable[[int, KeyRange], Mask]
) -> tuple[Mask, Mask]:
    """Which of so many matches start a word, and which start inside one.

    Korean spacing varies, so a match may cross a space that the query lacks; but not so as to take
    one syllable of a longer word, or 급여 would find 지급 여부.
    `having` says for each match whether its word at an offset has one of some keys.
    """
    sound = np.ones(count, dtype=bool)
    breaks = [
        having(at, slot.word_starts) if slot.syllable else sound for at, slot in enumerate(slots)
    ]
    for at, slot in enumerate(slots):
        if slot.starts_word:
            continue
        if slots[at - 1].starts_word:
            sound = sound & (breaks[at - 1] | ~breaks[at])
        if at + 1 == len(slots) or slots[at + 1].starts_word:
            sound = sound & (having(at, slot.lone_words) | ~breaks[at])
    return sound & breaks[0], sound & ~breaks[0]
