"""What can be looked for in the index: words and phrases, attributes, and single elements."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

from core.analysis.words import SYLLABIC, fold, split_words, stem
from search.index.keys import (
    ALONE,
    FORM,
    INITIAL,
    LONGEST_WORD,
    PARTICLES,
    PLURAL,
    TOKEN,
    WORD,
    word_key,
)
from search.index.postings import KeyRange

_SYLLABLE = re.compile(f"[{SYLLABIC}]")
_PARTICLE = re.compile(f"(.+?)({'|'.join(PARTICLES)})")


class Slot(NamedTuple):
    """One position of a phrase. Any of the keys, or any word with the prefix, fills it."""

    keys: tuple[KeyRange, ...]
    prefix: str = ""
    syllable: str = ""
    starts_word: bool = True

    @property
    def word_starts(self) -> KeyRange:
        return KeyRange(*(f"{WORD}{self.syllable}{FORM}{form}" for form in (ALONE, INITIAL)))

    @property
    def lone_words(self) -> KeyRange:
        return KeyRange.exactly(f"{WORD}{self.syllable}{FORM}{ALONE}")


@dataclass(frozen=True)
class Phrase:
    slots: tuple[Slot, ...]

    @cached_property
    def has_syllables(self) -> bool:
        return any(slot.syllable for slot in self.slots)

    @cached_property
    def keys(self) -> tuple[KeyRange, ...]:
        """All whose postings matching needs."""
        spacing = [(slot.word_starts, slot.lone_words) for slot in self.slots if slot.syllable]
        return tuple(chain(*(slot.keys for slot in self.slots), *spacing))


@dataclass(frozen=True)
class ElementKey:
    key: str


@dataclass(frozen=True)
class Element:
    document: int
    element: int


Pattern = Phrase | ElementKey | Element


@lru_cache(maxsize=20_000)
def phrase(text: str, is_prefix: bool = False) -> Phrase:
    slots = []
    tokens = [token for word in split_words(text) for token in TOKEN.finditer(word)]
    for token in tokens:
        folded = fold(token[0][:LONGEST_WORD])
        if token[1]:
            starts_word = not token.start() or not _SYLLABLE.match(token.string, token.start() - 1)
            slots.append(Slot((KeyRange.of_stem(folded),), "", folded, starts_word))
        elif is_prefix and token is tokens[-1] and folded:
            slots.append(Slot((KeyRange.starting(WORD + folded),), folded))
        else:
            slots.append(Slot(_word_ranges(token[0], folded)))
    return Phrase(tuple(slots))


def _word_ranges(word: str, folded: str) -> tuple[KeyRange, ...]:
    stems = dict.fromkeys([stem(folded), word_key(word)[1:].partition(FORM)[0]])
    ranges = [KeyRange.of_stem(root) for root in stems]
    # `DNAs` is filed under dna, which is not what the stemmer makes of `dnas`.
    if folded.endswith("s") and len(folded) > 2 and stem(folded[:-1]) not in stems:
        ranges.append(KeyRange.exactly(word_key(folded[:-1].upper() + "s")))
    return tuple(ranges)


def acronym(text: str) -> Phrase:
    """Only in capitals, singular or plural."""
    key = word_key(text)
    return Phrase((Slot((KeyRange(key, key + PLURAL),)),))


def without_particle(text: str) -> str | None:
    """`천식은` less its particle; None if it seems to have none."""
    found = None if text.isascii() else _PARTICLE.fullmatch(text)
    return found[1] if found and split_words(found[1]) else None


def bare_noun(text: str) -> Phrase:
    """What is left without a particle. One syllable must be a word, or 마을 would find 마늘."""
    slots = phrase(text).slots
    if len(slots) == 1 and slots[0].syllable:
        return Phrase((Slot((slots[0].lone_words,)),))
    return Phrase(slots)
