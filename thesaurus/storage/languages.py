"""The languages that terms are in, and so by which rules a typed text may name one."""

from core.analysis.codes import language_code
from core.analysis.terms import term_key
from core.database import rows

# One step in the index for each language, where DISTINCT would read every term.
_LANGUAGES = (
    "WITH RECURSIVE found (tag) AS (SELECT MIN(language) FROM thesaurus_term UNION ALL"
    " SELECT (SELECT MIN(language) FROM thesaurus_term WHERE language > tag)"
    " FROM found WHERE tag IS NOT NULL) SELECT tag FROM found WHERE tag IS NOT NULL"
)


def term_languages() -> frozenset[str]:
    """Their codes, in any thesaurus."""
    return frozenset(language_code(tag) for (tag,) in rows(_LANGUAGES, []))


def stem_keys(text: str) -> set[str]:
    """Those that a term may have, if the text is a form of it."""
    return {term_key(text, code) for code in term_languages()}
