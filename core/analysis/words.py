"""What a word is and how words compare. Names, terms and the index all go through here."""

import re
import threading
import unicodedata
from collections.abc import Callable

import Stemmer

KEY_LENGTH = 200

# Scripts that are written without reliable spaces, and so are indexed a character at a time.
SOUTHEAST_ASIAN = (  # The letters and marks of Thai, Lao, Myanmar and Khmer.
    "\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ece\u0edc-\u0edf\u1000-\u103f\u1050-\u108f"
    "\u1780-\u17d3\u17d7\u17dc\u17dd"
)
SYLLABIC = (
    "\u1100-\u11ff\u3005\u3007\u3041-\u3096\u3099\u309a\u309d-\u309f\u30a1-\u30fa\u30fc-\u30ff"
    "\u3131-\u318e\u3400-\u4dbf\u4e00-\u9fff\uac00-\ud7a3\uf900-\ufaff\uff66-\uff9f"
    f"\U00020000-\U000323af{SOUTHEAST_ASIAN}"
)
INVISIBLE = "\u00ad\u200c\u200d\u2060\ufeff"
_MARKS = "".join(
    chr(code) for code in range(0x300, 0x10000) if unicodedata.category(chr(code))[0] == "M"
)
# `\w` less the underscore, plus what sits inside a word without being a letter.
WORD_CHARACTER = f"(?:[^\\W_]|[{_MARKS}{INVISIBLE}])"
ASCII_WORD = re.compile("[0-9A-Za-z]+")  # The same, and quicker, for text that is all ASCII.

# What tells `C++` and `C#` from `C`, and `CD4+` from `CD4`. In `a+b` it only parts two words.
SIGN = r"\+\+|[+#](?![^\W_])"

_WORD = re.compile(f"{WORD_CHARACTER}+")
_SIGNED_WORD = re.compile(f"({WORD_CHARACTER}+)((?<![{SYLLABIC}])(?:{SIGN}))?")
_OPTIONAL_MARKS = re.compile(
    f"[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe0f{INVISIBLE}"
    "\u02b9-\u02bf\ufe20-\ufe2f"  # The apostrophes and ties of romanised names.
    "\u093c"  # The nukta of Devanagari.
    "\u0483-\u0487"  # Church Slavonic.
    "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7"  # Hebrew points and accents.
    "\u0610-\u061a\u0640\u064b-\u065f\u0670\u06d6-\u06ed"  # Arabic vowels, hamza and tatweel.
    "\u0711\u0730-\u074a]"  # Syriac.
    "(?<![иИ]\u0306)"  # й is a letter of its own.
)
_SPACE_AT_SYLLABLE = re.compile(f"(?<=[{SYLLABIC}]) | (?=[{SYLLABIC}])")
_BRACKETED = re.compile(r"(.+?)\s*[(（]([^()（）]+)[)）]")
# Letters that Unicode does not decompose, though readers take them for others.
_PLAIN_LETTERS = str.maketrans(
    dict(zip("øłđðħıꝛꝺꝼᵹƿ", "olddhirdfgw", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th", "ꜳ": "aa", "ꜵ": "ao", "ꜷ": "au", "ꝏ": "oo"}
    | dict(zip("ѣѳѵ", "ефи", strict=True))
    | dict(zip("ٱىیةک", "اييهك", strict=True))
    | {"װ": "וו", "ױ": "וי", "ײ": "יי"}
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0x966) for digit in range(10)}
)
_local = threading.local()


def fold(text: str) -> str:
    """Without case, optional marks, or historic and compatibility forms."""
    if text.isascii():
        return text.lower()
    # Marks go first, or folding would make a letter of the iota under a Greek vowel.
    bare = _OPTIONAL_MARKS.sub("", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", bare.casefold()).translate(_PLAIN_LETTERS)


def stemmer(algorithm: str = "english") -> Stemmer.Stemmer:
    """This thread's own, since one is not safe to share."""
    try:
        return _local.__dict__[algorithm]
    except KeyError:
        return _local.__dict__.setdefault(algorithm, Stemmer.Stemmer(algorithm, 0))


def stem(word: str, algorithm: str = "english") -> str:
    """What a Snowball algorithm makes of a word in small letters."""
    return stemmer(algorithm).stemWord(word)


def split_words(text: str) -> list[str]:
    return (ASCII_WORD if text.isascii() else _WORD).findall(text)


def name_key(text: str) -> str:
    """Equal for names that differ only in case, accents, punctuation or Korean spacing."""
    if text.isascii() and "+" not in text and "#" not in text:
        return _key(split_words(text.lower()))
    return key_by(fold, text)


def stem_key(text: str) -> str:
    """Like `name_key`, and also equal across English inflections."""
    return key_by(lambda word: stem(fold(word)), text)


def key_by(reduce: Callable[[str], str], text: str) -> str:
    """Equal for texts whose words reduce to the same, and have the same signs."""
    if "+" in text or "#" in text:
        return _key([reduce(word) + sign for word, sign in _SIGNED_WORD.findall(text)])
    return _key(list(map(reduce, split_words(text))))


def _key(words: list[str]) -> str:
    key = " ".join(words)
    return (key if key.isascii() else _SPACE_AT_SYLLABLE.sub("", key))[:KEY_LENGTH]


def bracketed_names(label: str) -> list[str]:
    """The two names of a label of the form `one(other)`, or none."""
    found = _BRACKETED.fullmatch(label.strip()) if label.rstrip().endswith((")", "）")) else None
    return [name.strip() for name in found.groups()] if found else []


def is_acronym(word: str) -> bool:
    """Two or more capitals and no small letter: `AIDS`, `H2O`, but not `A` or `Aids`."""
    return word.isupper() and sum(character.isupper() for character in word) > 1
