"""A text as stems, sentence by sentence."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.analysis.registry import analyser_for
from core.analysis.words import SYLLABIC, WORD_CHARACTER, is_acronym

_TOKEN = re.compile(f"[{SYLLABIC}]|(?:(?![{SYLLABIC}]){WORD_CHARACTER})+|[.!?](?=\\s)|[。\\n]")
_ASCII_TOKEN = re.compile(r"[0-9A-Za-z]+|[.!?](?=\s)|\n")
_ENDS = frozenset(".!?。\n")


class Token(NamedTuple):
    stem: str
    sentence: int
    start: int
    stop: int


def tokenise(text: str, language: str) -> list[Token]:
    """Without stop words. Scripts without spaces give a token for each character."""
    tokens, sentence = [], 0
    for found in (_ASCII_TOKEN if text.isascii() else _TOKEN).finditer(text):
        if found[0] in _ENDS:
            sentence += 1
        elif stem := _stem(found[0], language):
            tokens.append(Token(stem, sentence, *found.span()))
    return tokens


@lru_cache(maxsize=50_000)
def _stem(word: str, language: str) -> str:
    analyser = analyser_for(word, language)
    # One letter may be a whole syllable, or tell one vitamin from another.
    is_empty = len(word) > 1 and analyser.is_stop_word(word) and not is_acronym(word)
    return "" if is_empty else analyser.stems(word[:100])[0]
