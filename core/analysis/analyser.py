"""The rules of one language: how its words are stemmed, and which of them say nothing alone."""

import re
import unicodedata

from core.analysis.words import INVISIBLE, fold, stem

_SMALL_E_ABOVE, _DIAERESIS = "\u0364", "\u0308"
_INVISIBLE = re.compile(f"[{INVISIBLE}]")


class Analyser:
    """Stems with a Snowball algorithm, or not at all. Subclasses override `stems`."""

    def __init__(
        self, codes: str, algorithm: str = "", stop_words: str = "", *, keeps_initial: bool = True
    ) -> None:
        """`codes` and `stop_words` are parted by spaces. The first code names the rules.

        `keeps_initial` is false if a stem may start with another letter than its word.
        """
        self.codes = codes.split()
        self.code = self.codes[0]
        self.algorithm = algorithm
        self.stop_words = frozenset(stop_words.split())
        self.keeps_initial = keeps_initial

    def stems(self, word: str) -> tuple[str, ...]:
        """Folded, and the best first. Two words match if they share one.

        Stemmers need the accents, which people often leave out. So a word with accents also gets
        the stem that it would have without them.
        """
        if word.isascii():
            return (self.stem(word.lower()),)
        return tuple(dict.fromkeys([self.stem(small_letters(word)), self.stem(fold(word))]))

    def stem(self, word: str) -> str:
        return fold((self.algorithm and stem(word, self.algorithm)) or word)

    def is_stop_word(self, word: str) -> bool:
        return small_letters(word) in self.stop_words


class FoldingAnalyser(Analyser):
    """For a language whose stemmer has no use for marks."""

    def stems(self, word: str) -> tuple[str, ...]:
        return (self.stem(fold(word)),)


def small_letters(word: str) -> str:
    """In small, modern letters, with its accents."""
    if word.isascii():
        return word.lower()
    modern = _INVISIBLE.sub("", word).replace(_SMALL_E_ABOVE, _DIAERESIS).replace("İ", "i")
    return unicodedata.normalize("NFKC", modern).lower()
