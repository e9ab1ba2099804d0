"""A thesaurus's term, as a search reads it."""

import re

from core.analysis.codes import language_code
from core.analysis.registry import analyser_for
from core.analysis.words import SYLLABIC, key_by, split_words

# Brackets that touch a word, as in `poly(A)`, are part of it, except in scripts without spaces.
_QUALIFIED = re.compile(f"(.*?)(?:\\s+|(?<=[{SYLLABIC}]))(?:[(（][^()（）]+[)）]|\\[[^][]+\\])")


def without_qualifier(term: str) -> str:
    """`Mercury` of `Mercury (metal)`: the brackets only name the sense."""
    found = _QUALIFIED.fullmatch(term) if term.endswith((")", "）", "]")) else None
    return found[1] if found and split_words(found[1]) else term


def term_key(term: str, language: str = "") -> str:
    """Equal across the inflections of its language, whatever its qualifier."""
    code = language_code(language)
    return key_by(lambda word: analyser_for(word, code).stems(word)[0], without_qualifier(term))
