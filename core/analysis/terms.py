"""A thesaurus's term, as a search reads it."""

import re
from functools import lru_cache

from core.analysis.codes import language_code
from core.analysis.registry import analyser_for
from core.analysis.words import SYLLABIC, fold, key_by, split_words

# Brackets that touch a word, as in `poly(A)`, are part of it, except in scripts without spaces.
_QUALIFIED = re.compile(f"(.*?)(?:\\s+|(?<=[{SYLLABIC}]))(?:[(（][^()（）]+[)）]|\\[[^][]+\\])")


def without_qualifier(term: str) -> str:
    """`Mercury` of `Mercury (metal)`: the brackets only name the sense."""
    found = _QUALIFIED.fullmatch(term) if term.endswith((")", "）", "]")) else None
    return found[1] if found and split_words(found[1]) else term


def term_key(term: str, language: str = "") -> str:
    """Equal across the inflections of its language, whatever its qualifier."""
    code = language_code(language)
    return key_by(lambda word: _root(word, code), without_qualifier(term))


@lru_cache(maxsize=10_000)
def _root(word: str, language: str) -> str:
    """The stem that it has without accents, so that it is found however it is typed."""
    return analyser_for(word, language).stems(fold(word) or word)[0]
