"""What can be looked for in the index: words and phrases, attributes, and single elements.

A phrase knows no language. It gets its keys from the languages of the view that it meets.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from core.analysis.analyser import Analyser
from core.analysis.registry import analyser_for, analysers_for
from core.analysis.words import SIGN, fold, is_acronym, split_words
from search.index.keys import (
    ALONE,
    FORM,
    INITIAL,
    LONGEST_WORD,
    PARTICLES,
    PLURAL,
    SIGNS,
    TOKEN,
    WORD,
    stem_prefix,
)
from search.index.postings import KeyRange
from search.index.wildcards import Wildcard

_PARTICLE = re.compile(f"(.+?)({'|'.join(PARTICLES)})")
_SIGN = re.compile(SIGN)
# A stemmer takes `ALS` for the plural of the `al` in "et al."
SHORT_ACRONYM = 3


class Match(Enum):
    STEM = auto()  # Any inflection.
    FORM = auto()  # As it is written, but for case and accents.
    CAPITALS = auto()  # Only in capitals, singular or plural.
    ALONE = auto()  # A syllable that is a word by itself.
    ANYWHERE = auto()  # A syllable, whatever the spaces around it.

    # Enum's own is written in Python, and a thesaurus has thousands of slots hashed.
    __hash__ = object.__hash__


_SPACING_SETTLED = (Match.ALONE, Match.ANYWHERE)


class Slot(NamedTuple):
    """One position of a phrase."""

    word: str = ""
    match: Match = Match.STEM
    sign: str = ""
    language: str = ""  # If given, it is found only in text of that language.
    wildcard: Wildcard | None = None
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
        """Whether their spacing has to be checked."""
        return any(one.syllable and one.match not in _SPACING_SETTLED for one in self.slots)

    @cached_property
    def wildcards(self) -> tuple[Wildcard, ...]:
        return tuple(slot.wildcard for slot in self.slots if slot.wildcard)

    def keys(self, languages: frozenset[str]) -> Iterator[KeyRange]:
        """All whose postings matching needs, in texts of these languages."""
        for slot in self.slots:
            yield from slot_keys(slot, languages)
            if slot.syllable and self.has_syllables:
                yield from (slot.word_starts, slot.lone_words)


@dataclass(frozen=True)
class ElementKey:
    key: str


@dataclass(frozen=True)
class Element:
    document: int
    element: int


Pattern = Phrase | ElementKey | Element


class Reach(Enum):
    """Whether a term counts in the text of other languages that share its script."""

    NEVER = auto()
    IF_RARE = auto()
    ALWAYS = auto()


class Foreign(NamedTuple):
    """Of a term that is looked for outside its own language."""

    language: str
    script: str
    reach: Reach


class Alternative(NamedTuple):
    pattern: Pattern
    weight: float = 1.0
    thesaurus: int | None = None  # It counts only in collections that use this thesaurus.
    foreign: Foreign | None = None


@lru_cache(maxsize=20_000)
def phrase(text: str, match: Match = Match.STEM, language: str = "") -> Phrase:
    slots = []
    syllables_end = -1
    for token in TOKEN.finditer(text):
        if token[1]:
            starts_word, syllables_end = token.start() != syllables_end, token.end()
            slots.append(Slot(syllable=fold(token[0]), starts_word=starts_word))
        else:
            sign = _SIGN.match(text, token.end())
            slots.append(Slot(token[0][:LONGEST_WORD], match, sign[0] if sign else "", language))
    return Phrase(tuple(slots))


@lru_cache(maxsize=20_000)
def slot_keys(slot: Slot, languages: frozenset[str]) -> tuple[KeyRange, ...]:
    """Any of these fills the slot, in texts of these languages."""
    if slot.match is Match.ALONE:
        return (slot.lone_words,)
    if slot.syllable:
        return (KeyRange.starting(stem_prefix(slot.syllable)),)
    if slot.wildcard:
        return ()
    analysers = analysers_for(slot.word, languages)
    if slot.language:
        own = analyser_for(slot.word, slot.language).code
        analysers = tuple(analyser for analyser in analysers if analyser.code == own)
    return tuple(dict.fromkeys(keys for one in analysers for keys in _word_keys(slot, one)))


def _word_keys(slot: Slot, analyser: Analyser) -> Iterator[KeyRange]:
    word, folded, roots = slot.word, fold(slot.word), analyser.stems(slot.word)

    def written(root: str, form: str) -> KeyRange:
        key = stem_prefix(root, analyser) + form
        return KeyRange(key + slot.sign, key + (slot.sign or SIGNS[-1]))

    is_short_acronym = len(word) <= SHORT_ACRONYM and is_acronym(word) and roots != (folded,)
    if slot.match is Match.STEM and not slot.sign and not is_short_acronym:
        if is_acronym(singular := word.removesuffix("s")):
            roots += analyser.stems(singular)
        yield from (KeyRange.starting(stem_prefix(root, analyser)) for root in roots)
    else:
        for root in roots:
            yield written(root, folded.upper())
            if slot.match is not Match.CAPITALS:
                yield written(root, "" if root == folded else folded)
            if slot.match is Match.CAPITALS or (slot.match is Match.STEM and is_short_acronym):
                yield written(root, folded.upper() + PLURAL)
        roots = ()
    # `DNAs` is filed under dna, which is not what the stemmer makes of `dnas`.
    if folded.endswith("s") and len(folded) > 2 and slot.match is not Match.CAPITALS:
        others = (root for root in analyser.stems(word[:-1]) if root not in roots)
        yield from (written(root, folded[:-1].upper() + PLURAL) for root in others)


def syllables(text: str) -> Phrase:
    """Anywhere in text that has no spaces."""
    return Phrase(tuple(slot._replace(match=Match.ANYWHERE) for slot in phrase(text).slots))


def without_particle(text: str) -> str | None:
    """`천식은` less its particle; None if it seems to have none."""
    found = None if text.isascii() else _PARTICLE.fullmatch(text)
    return found[1] if found and split_words(found[1]) else None


def bare_noun(text: str) -> Phrase:
    """What is left without a particle. One syllable must be a word, or 마을 would find 마늘."""
    slots = phrase(text).slots
    if len(slots) == 1 and slots[0].syllable:
        return Phrase((slots[0]._replace(match=Match.ALONE),))
    return Phrase(slots)
