"""Where a thesaurus's term counts outside the text of its own language."""

from functools import lru_cache

import numpy as np

from core.analysis.codes import UNLISTED, numbered_language
from core.analysis.scripts import is_written_in
from core.arrays import Mask
from documents.storage.languages import language_numbers
from search.index.view import View
from search.matching.occurrences import Occurrences
from search.query.patterns import Foreign, Reach

# A word is rare if it occurs no more often than this, or than once in so many words.
RARE_COUNT, RARE_ONCE_IN = 2, 500_000


def may_be_admitted(foreign: Foreign, languages: frozenset[str]) -> bool:
    """False only if looking for it would be in vain."""
    if foreign.reach is not Reach.NEVER:
        return True
    return not all(is_written_in(language, foreign.script) for language in languages)


def admitted(foreign: Foreign, found: Occurrences, view: View) -> Occurrences:
    is_rare = len(found.keys) <= max(RARE_COUNT, view.token_count // RARE_ONCE_IN)
    if foreign.reach is Reach.ALWAYS or (foreign.reach is Reach.IF_RARE and is_rare):
        return found
    languages = language_numbers(view.skeleton.flags.take(found.elements))
    return found.take(_of_other_scripts(foreign.script).take(languages))


@lru_cache
def _of_other_scripts(script: str) -> Mask:
    """By number, the languages that are written otherwise, or are not known."""
    codes = map(numbered_language, range(UNLISTED + 1))
    return np.array([not is_written_in(code, script) for code in codes])
