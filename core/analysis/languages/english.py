"""English, whose rules also serve numbers, and Latin letters in text of no known language."""

import re

from core.analysis.analyser import FoldingAnalyser
from core.analysis.stop_words import ENGLISH

# The start of a word that is as often written with a hyphen after it.
HYPHENATED_START = re.compile(
    r"e(?=mail|book|learn|commerce|journal|health|governm)|x(?=ray)|o(?:n|ff)(?=line)"
    r"|to(?=(?:day|morrow|night)$)"
    r"|(?:non|(?:co|micro|macro)(?=o)|(?:re|pre|de)(?=e)|(?:anti|semi|multi)(?=i)"
    r"|(?:meta|intra|ultra)(?=a))(?=[a-z]{4})",
    re.IGNORECASE,
)
# As often written with dots. A list, since trying every acronym would slow each query with one.
_DOTTED = "US USA USSR UK UN EU UAE DC NY NYC BC BCE AD FBI CIA NATO UNESCO YMCA YWCA MIT HMS USS"
DOTTED = frozenset(_DOTTED.split())
# The space before a noun that is often named after a person.
_EPONYM = re.compile(
    r" (?=(?:disease|syndrome|disorder|palsy|lymphoma|sarcoma|tumou?r|law|theorem)s?\b)",
    re.IGNORECASE,
)

ANALYSERS = [FoldingAnalyser("en", "english", ENGLISH)]


def rehyphenated(text: str) -> str | None:
    """`e-mail` for `email` and the reverse, if the text starts with such a word."""
    start, hyphen, rest = text.partition("-")
    if hyphen and (found := HYPHENATED_START.match(start + rest)) and found[0] == start:
        return start + rest
    found = HYPHENATED_START.match(text)
    return f"{found[0]}-{text[found.end() :]}" if found else None


def with_possessive(text: str) -> str | None:
    """`Parkinson's disease` for `Parkinson disease`."""
    found = _EPONYM.search(text)
    return f"{text[: found.start()]}'s{text[found.start() :]}" if found else None
