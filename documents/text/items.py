"""What running text is made of: spans of characters, the seams between them, and choices."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple, Self

from core.analysis.words import SYLLABIC, WORD_CHARACTER

# Syllables are found one by one, so only other letters and digits make words across tags.
LETTER = f"(?:(?![{SYLLABIC}]){WORD_CHARACTER})"
_LETTER, _SYLLABLE = re.compile(LETTER), re.compile(f"[{SYLLABIC}]")


class Seam(IntEnum):
    """What lies between two spans. Of several in a row, the greatest counts."""

    TOUCH = 0  # The word goes on, and its parts are found too.
    FUSE = 1  # The word goes on.
    PART = 2  # Parts words.
    SPACE = 3  # Parts words, and shows as a space.
    SEAL = 4  # The edge of what may be hidden from a reader of the text around it.
    # These start a passage.
    BLOCK = 5
    LINE = 6
    READING = 7  # Another reading than the first.
    CONTINUED_READING = 8  # The same, directly after a syllable.
    # These last only until the text on both sides is known.
    LINE_END = 9
    JOIN = 10
    ASIDE = 11


class Span(NamedTuple):
    text: str  # Still escaped.
    owner: int
    start: int  # In the XML.
    lead: int  # Where the tag before it starts; if there is none, where the span does.

    @property
    def stop(self) -> int:
        return self.start + len(self.text)

    def until(self, stop: int) -> Self:
        return self._replace(text=self.text[:stop])

    def since(self, start: int) -> Self:
        at = self.start + start
        return self._replace(text=self.text[start:], start=at, lead=at) if start else self


class Choice(NamedTuple):
    readings: list[list["Item"]]


Item = Span | Seam | Choice


@lru_cache(maxsize=4_000)
def is_letter(character: str) -> bool:
    return bool(_LETTER.match(character))


def is_syllable(character: str) -> bool:
    return bool(_SYLLABLE.match(character))
