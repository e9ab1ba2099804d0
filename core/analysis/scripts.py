"""Which script a word is in, and which scripts a language is written in."""

import unicodedata
from functools import lru_cache

LATIN = "LATIN"

# By the first word of their letters' Unicode names. All other languages are written in Latin.
# A script's first language lends its rules to words that stand in a text of another script.
_WRITTEN_IN = {
    LATIN: "en sr az uz ku",
    "CYRILLIC": "ru uk be bg mk sr kk ky mn tg tt ba cv ce os ab av kv cu uz",
    "GREEK": "el grc",
    "ARABIC": "ar fa ur ps sd ug ks ku ota",
    "HEBREW": "he yi arc",
    "DEVANAGARI": "hi ne mr sa",
    "ARMENIAN": "hy",
    "GEORGIAN": "ka",
    "BENGALI": "bn as",
    "GUJARATI": "gu",
    "GURMUKHI": "pa",
    "ORIYA": "or",
    "TAMIL": "ta",
    "TELUGU": "te",
    "KANNADA": "kn",
    "MALAYALAM": "ml",
    "SINHALA": "si",
    "TIBETAN": "bo dz",
    "ETHIOPIC": "am ti",
    "SYRIAC": "syc",
    "COPTIC": "cop",
    "THAI": "th",
    "LAO": "lo",
    "KHMER": "km",
    "MYANMAR": "my",
    "HANGUL": "ko",
    "HIRAGANA": "ja",
    "KATAKANA": "ja",
    "CJK": "zh ja ko lzh yue",
}
_LANGUAGES = {script: codes.split() for script, codes in _WRITTEN_IN.items()}


def script_of(word: str) -> str:
    """That of its first letter. Numbers and rare scripts count as Latin."""
    if word.isascii():
        return LATIN
    return next(filter(None, map(_letter_script, word)), LATIN)


@lru_cache(maxsize=4_000)
def _letter_script(character: str) -> str:
    plain = unicodedata.normalize("NFKD", character)[0]
    script = unicodedata.name(plain, "").partition(" ")[0]
    return script if plain.isalpha() and script in _LANGUAGES else ""


@lru_cache(maxsize=4_000)
def is_written_in(language: str, script: str) -> bool:
    if language in _LANGUAGES[script]:
        return True
    is_listed = any(language in codes for codes in _LANGUAGES.values())
    return script == LATIN and bool(language) and not is_listed


def main_language(script: str) -> str:
    return _LANGUAGES[script][0]
