"""Whole words, from the keys of the index; and when one word contains another."""

import re

import numpy as np

from core.analysis.words import SYLLABIC, stem
from core.arrays import Ints, first_of_runs
from search.index.keys import FORM, LONGEST_WORD, written_word
from search.index.numbering import Numbering
from search.query.patterns import without_particle

_SYLLABLE = re.compile(f"[{SYLLABIC}]")
_BETWEEN_WORDS = "\0"


def spell(keys: list[str], tokens: Ints, owners: Ints, words: Numbering) -> tuple[Ints, Ints]:
    """The number and the owner of each word. `tokens` index `keys`, in the order of the text.

    The index has a key for each syllable of Hangul or Han, so those are put together again.
    """
    written = [written_word(key) or key[1:-1] for key in keys]
    is_syllable = np.array([bool(_SYLLABLE.match(text)) for text in written], dtype=bool)
    numbers = words.of(written)[tokens]
    at = np.flatnonzero(is_syllable[tokens])
    if not len(at):
        return numbers, owners
    is_inner = np.array([key.endswith(FORM) for key in keys])
    starts_word = ~is_inner[tokens[at]] | first_of_runs(owners[at])
    texts = np.array([*written, *(_BETWEEN_WORDS + text for text in written)], dtype=object)
    joined = "".join(texts[tokens[at] + len(keys) * starts_word].tolist())
    numbers[at[starts_word]] = words.of(
        word[:LONGEST_WORD] for word in joined.split(_BETWEEN_WORDS)[1:]
    )
    kept = np.ones(len(tokens), dtype=bool)
    kept[at[~starts_word]] = False
    return numbers[kept], owners[kept]


def may_be_part(word: str) -> bool:
    """Whether it is long enough to count inside another: `p` must not match `caption`."""
    return len(word) > 2 or (len(word) == 2 and all(map(_SYLLABLE.match, word)))


def parts_of(word: str) -> set[str]:
    """The word, and all that counts as contained in it."""
    size = len(word)
    parts = {word[start:stop] for start in range(size) for stop in range(start + 3, size + 1)}
    if not word.isascii():
        parts.update(filter(may_be_part, (word[start : start + 2] for start in range(size))))
    return parts | {word}


def stems_of(word: str) -> set[str]:
    """What a thesaurus may know the word as."""
    return {stem(word), without_particle(word) or stem(word)}
