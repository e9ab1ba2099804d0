"""The keys of the index, and the analysis that turns a word into keys.

A word's key is its stem, then its *form*: so one range of keys holds every inflection, while
prefixes, acronyms and spelling suggestions can still see what was written. Word keys have token
positions as postings; the other kinds have elements.
"""

import hashlib
import re
from functools import lru_cache

from core.analysis.words import INVISIBLE, SYLLABIC, WORD_CHARACTER, fold, is_acronym, stem

WORD, ATTRIBUTE, VALUE, NAMESPACE = "w", "a", "v", "n"

# XML cannot hold these characters, so no text is ever taken for one.
JOINT = "\x01"  # Where a tag stood inside a word.
CONTINUED = "\x02"  # Starts a word that only a tag parted from the syllable before it.
FORM = "\x03"  # Between the two halves of a key.
PLURAL = "+"  # Ends the form of an acronym that was written with a small s.

# A longer string value has no key. A longer attribute value has its digest for a key.
LONGEST_VALUE = 64
LONGEST_WORD = 100

# Hangul, Han and kana take a position per syllable. The form says where in a word it stands.
INNER, INITIAL, ALONE = "", "^", "!"
# Longest first. The rare ones that also end many nouns (도, 만, 나) are left out.
PARTICLES = (
    *("에서는", "에서도", "에서의", "으로는", "으로서", "으로써", "에게는", "이라는", "이라고"),
    *("에서", "에게", "으로", "에는", "에도", "부터", "까지", "보다", "처럼", "와의", "과의"),
    *("이란", "이나", "이다", "로서", "로써", "은", "는", "이", "가", "을", "를", "의", "에"),
    *("와", "과", "로"),
)

_SYLLABLE = (
    "[\u1100-\u115f]+[\u1160-\u11a7]+[\u11a8-\u11ff]*"
    f"|[{SYLLABIC}][\u11a8-\u11ff\u3099\u309a\uff9e\uff9f\ufe00-\ufe0f{INVISIBLE}]*"
)
# What takes one position: a syllable, or a run of other letters and digits.
TOKEN = re.compile(f"({_SYLLABLE})|(?:(?![{SYLLABIC}]){WORD_CHARACTER}|{JOINT})+")


def word_key(word: str) -> str:
    """The key of a word without syllables."""
    word = word[:LONGEST_WORD]
    folded = fold(word)
    if not word.islower() and is_acronym(capitals := word.removesuffix("s")):
        folded = fold(capitals)
        return f"{WORD}{stem(folded)}{FORM}{folded.upper()}{PLURAL * (capitals != word)}"
    root = stem(folded)
    return f"{WORD}{root}{FORM}{'' if root == folded else folded}"


def written_word(key: str) -> str:
    """The folded word that a word key was made from."""
    root, _, form = key[1:].partition(FORM)
    return root if form in (INNER, INITIAL, ALONE) else form.replace(PLURAL, "s").lower()


@lru_cache(maxsize=4_000)
def analyse_word(word: str) -> tuple[tuple[tuple[str, int], ...], int]:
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
            parts = [token[0].replace(JOINT, ""), *token[0].split(JOINT)]
            keys += [(key, offset) for key in dict.fromkeys(map(word_key, filter(fold, parts)))]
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
