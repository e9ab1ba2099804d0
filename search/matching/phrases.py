"""Matches phrases on the words' bitmaps of positions."""

from collections.abc import Callable

from pyroaring import AbstractBitMap, BitMap

from search.index.postings import KeyRange
from search.query.patterns import Slot


def phrase_starts(words: list[AbstractBitMap]) -> AbstractBitMap:
    """Where the words follow one another. Only the rarest word's bitmap is ever shifted."""
    if len(words) == 1:
        return words[0]
    sizes = list(map(len, words))
    at = rarest = sizes.index(min(sizes))
    found = words[rarest]
    for offset, positions in enumerate(words):
        if offset != rarest and found:
            found, at = found.shift(offset - at) & positions, offset
    return found.shift(-at) if at and found else found


def check_spacing(
    slots: tuple[Slot, ...],
    starts: AbstractBitMap,
    having: Callable[[int, KeyRange], AbstractBitMap],
) -> tuple[AbstractBitMap, AbstractBitMap]:
    """The matches that start a word, and those that start inside one.

    Korean spacing varies, so a match may cross a space that the query lacks; but not so as to take
    one syllable of a longer word, or 급여 would find 지급 여부.
    `having` gives the matches whose word at an offset has one of some keys.
    """
    breaks = [
        having(at, slot.word_starts) if slot.syllable else starts for at, slot in enumerate(slots)
    ]
    sound = BitMap(starts)
    for at, slot in enumerate(slots):
        if slot.starts_word:
            continue
        if slots[at - 1].starts_word:
            sound -= breaks[at] - breaks[at - 1]
        if at + 1 == len(slots) or slots[at + 1].starts_word:
            sound -= breaks[at] - having(at, slot.lone_words)
    return sound & breaks[0], sound - breaks[0]
