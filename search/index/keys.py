"""The keys of the index, and the analysis that turns a word into keys.

A word's key is its stem, then its *form*: so one range of keys holds every inflection, while
wildcards, acronyms and spelling suggestions can still see what was written. A stem is followed by
the language whose rules made it, unless that is English, and a form by its sign, as in `c++`. Word
keys have token positions as postings; the other kinds have elements.
"""

import hashlib
import re
from functools import lru_cache

from core.analysis.analyser import Analyser
from core.analysis.registry import ENGLISH, analyser_for
from core.analysis.words import (
    INVISIBLE,
    SOUTHEAST_ASIAN,
    SYLLABIC,
    WORD_CHARACTER,
    fold,
    is_acronym,
    stemmer,
)

WORD, ATTRIBUTE, VALUE, NAMESPACE = "w", "a", "v", "n"

# XML cannot hold these characters, so no text is ever taken for one.
JOINT = "\x01"  # Where a tag stood inside a word.
CONTINUED = "\x02"  # Starts a word that only a tag parted from the syllable before it.
FORM = "\x03"  # Between the two halves of a key.
LANGUAGE = "\x04"  # Between a stem and its language's code.
# These sort before all letters and digits, so one range holds a form with any of them.
SIGNS = ("", "#", "+", "++")
PLURAL = ","  # Follows the form of an acronym that was written with a small s.

# A longer string value has no key. A longer attribute value has its digest for a key.
LONGEST_VALUE = 64
LONGEST_WORD = 100

# Scripts without spaces take a position per syllable. The form says where in a word it stands.
INNER, INITIAL, ALONE = "", "^", "!"
# Longest first. The rare ones that also end many nouns (도, 만, 나) are left out.
PARTICLES = (
    *("에서는", "에서도", "에서의", "으로는", "으로서", "으로써", "에게는", "이라는", "이라고"),
    *("에서", "에게", "으로", "에는", "에도", "부터", "까지", "보다", "처럼", "와의", "과의"),
    *("이란", "이나", "이다", "로서", "로써", "은", "는", "이", "가", "을", "를", "의", "에"),
    *("와", "과", "로"),
)

# In Thai, Lao, Myanmar and Khmer: a letter, with the vowels, marks and stacked letters that cannot
# stand without it.
_CLUSTER = (
    f"[\u0e40-\u0e44\u0ec0-\u0ec4]?[{SOUTHEAST_ASIAN}](?:[\u1039\u17d2][{SOUTHEAST_ASIAN}]|["
    "\u0e30-\u0e3a\u0e45\u0e47-\u0e4e\u0eb0-\u0ebc\u0ec8-\u0ece\u102b-\u103e\u17b4-\u17d3\u17dd"
    f"{INVISIBLE}])*"
)
_SYLLABLE = (
    f"[\u1100-\u115f]+[\u1160-\u11a7]+[\u11a8-\u11ff]*|{_CLUSTER}"
    f"|[{SYLLABIC}][\u11a8-\u11ff\u3099\u309a\uff9e\uff9f\ufe00-\ufe0f{INVISIBLE}]*"
)
# What takes one position: a syllable, or a run of other letters and digits.
TOKEN = re.compile(f"({_SYLLABLE})|(?:(?![{SYLLABIC}]){WORD_CHARACTER}|{JOINT})+")
_ASCII_ACRONYM = re.compile(r"([0-9]*[A-Z][0-9]*[A-Z][0-9A-Z]*)(s?)")


def stem_prefix(root: str, analyser: Analyser = ENGLISH) -> str:
    """What the keys of all its forms start with."""
    if analyser is ENGLISH:
        return f"{WORD}{root}{FORM}"
    return f"{WORD}{root}{LANGUAGE}{analyser.code}{FORM}"


def word_keys(word: str, analyser: Analyser) -> list[str]:
    """Of a word without syllables: one for each of its stems."""
    word = word[:LONGEST_WORD]
    if not word.islower() and is_acronym(capitals := word.removesuffix("s")):
        form = fold(capitals).upper() + PLURAL * (capitals != word)
        return [stem_prefix(root, analyser) + form for root in analyser.stems(capitals)]
    folded = fold(word)
    return [
        stem_prefix(root, analyser) + ("" if root == folded else folded)
        for root in analyser.stems(word)
    ]


def english_keys(words: list[str]) -> list[str]:
    """The one key of each English word of ASCII letters and digits. Most words are such."""
    forms = [word[:LONGEST_WORD].lower() for word in words]
    bare = forms.copy()
    for at, word in enumerate(words):
        if not word.islower() and (found := _ASCII_ACRONYM.fullmatch(word, 0, LONGEST_WORD)):
            bare[at], forms[at] = found[1].lower(), found[1] + PLURAL * bool(found[2])
    return [
        f"{WORD}{root}{FORM}{form}" if root != form else f"{WORD}{root}{FORM}"
        for root, form in zip(stemmer().stemWords(bare), forms, strict=True)
    ]


def written_word(key: str) -> str:
    """The folded word that a word key was made from, without its sign."""
    root, _, form = key[1:].rstrip("#+").partition(FORM)
    if form in (INNER, INITIAL, ALONE):
        return root.partition(LANGUAGE)[0]
    return form.replace(PLURAL, "s").casefold()


@lru_cache(maxsize=4_000)
def analyse_word(
    word: str, language: str = "", sign: str = ""
) -> tuple[tuple[tuple[str, int], ...], int]:
    """The keys of a run of word characters, each with its offset, and the positions it takes."""
    is_start = not word.startswith(CONTINUED)
    tokens = list(TOKEN.finditer(word))
    keys = []
    for offset, token in enumerate(tokens):
        if token[1]:
            form = INITIAL if is_start else INNER
            if is_start and fold(word[token.end() :]) in ("", *PARTICLES):
                form = ALONE
            keys.append((f"{WORD}{fold(token[1])}{FORM}{form}", offset))
        else:
            # `H<sub>2</sub>O` is found as h2o, and `kinase<sup>a</sup>` as kinase.
            parts = filter(
                fold, dict.fromkeys([token[0].replace(JOINT, ""), *token[0].split(JOINT)])
            )
            own = (key for part in parts for key in word_keys(part, analyser_for(part, language)))
            ending = sign if token is tokens[-1] else ""
            keys += [(key + ending, offset) for key in dict.fromkeys(own)]
        is_start = not token[1]
    return tuple(keys), len(tokens)


def attribute_key(name: str, value: str | None = None) -> str:
    """Of the elements that have an attribute of this local name, or have it with this value."""
    if value is None:
        return ATTRIBUTE + name
    if len(value) > LONGEST_VALUE:
        value = FORM + hashlib.blake2b(value.encode(), digest_size=16).hexdigest()
    return f"{ATTRIBUTE}{name}{FORM}{value}"


def value_key(value: str) -> str:
    """Of the elements with exactly this string value, if it is at most `LONGEST_VALUE` long.

    Elements that are flagged `SPANS` have no such key: not all of their text was at hand.
    """
    return VALUE + value


def namespace_key(uri: str) -> str:
    return NAMESPACE + uri
