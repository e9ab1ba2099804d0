"""What a word is and how words compare. Names, terms and the index all go through here."""

import re
import threading
import unicodedata

import Stemmer

KEY_LENGTH = 200

# Scripts that are written without reliable spaces, and so are indexed a character at a time.
SYLLABIC = (
    "\u1100-\u11ff\u3005\u3007\u3041-\u3096\u3099\u309a\u309d-\u309f\u30a1-\u30fa\u30fc-\u30ff"
    "\u3131-\u318e\u3400-\u4dbf\u4e00-\u9fff\uac00-\ud7a3\uf900-\ufaff\uff66-\uff9f"
    "\U00020000-\U000323af"
)
INVISIBLE = "\u00ad\u200c\u200d\u2060\ufeff"
_MARKS = "".join(
    chr(code) for code in range(0x300, 0x10000) if unicodedata.category(chr(code))[0] == "M"
)
# `\w` less the underscore, plus what sits inside a word without being a letter.
WORD_CHARACTER = f"(?:[^\\W_]|[{_MARKS}{INVISIBLE}])"
ASCII_WORD = re.compile("[0-9A-Za-z]+")  # The same, and quicker, for text that is all ASCII.

_WORD = re.compile(f"{WORD_CHARACTER}+")
_ACCENTS = re.compile(f"[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe0f{INVISIBLE}]")
_SPACE_AT_SYLLABLE = re.compile(f"(?<=[{SYLLABIC}]) | (?=[{SYLLABIC}])")
_BRACKETED = re.compile(r"(.+?)\s*[(（]([^()（）]+)[)）]")
_UNMARKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_local = threading.local()


def fold(text: str) -> str:
    """Without case, accents or compatibility forms."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", _ACCENTS.sub("", decomposed)).translate(_UNMARKED)


def stem(folded_word: str) -> str:
    # A stemmer object is not safe to share between threads.
    try:
        stemmer = _local.stemmer
    except AttributeError:
        stemmer = _local.stemmer = Stemmer.Stemmer("english", 0)
    return stemmer.stemWord(folded_word)


def split_words(text: str) -> list[str]:
    return (ASCII_WORD if text.isascii() else _WORD).findall(text)


def name_key(text: str) -> str:
    """Equal for names that differ only in case, accents, punctuation or Korean spacing."""
    if text.isascii():
        return _key(split_words(text.lower()))
    return _key([fold(word) for word in split_words(text)])


def stem_key(text: str) -> str:
    """Like `name_key`, and also equal across English inflections."""
    return _key([stem(fold(word)) for word in split_words(text)])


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
