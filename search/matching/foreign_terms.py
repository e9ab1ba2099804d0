"""Where a thesaurus's term counts outside the text of its own language."""

from functools import lru_cache

import numpy as np

from core.analysis.codes import UNLISTED, numbered_language
from core.analysis.registry import script_analyser, script_analysers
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
    if script_analysers(foreign.script, languages) == (
        script_analyser(foreign.script, foreign.language),
    ):
        return False
    if foreign.reach is not Reach.NEVER:
        return True
    return not all(is_written_in(language, foreign.script) for language in languages)


def admitted(foreign: Foreign, found: Occurrences, view: View) -> Occurrences:
    doubtful = in_rival_text(foreign, found, view)
    if is_distinctive(foreign, int(doubtful.sum()), view.token_count):
        return found
    return found.take(~doubtful)


def is_distinctive(foreign: Foreign, rival_count: int, token_count: int) -> bool:
    """Whether it is likely to mean the same in the text of other languages."""
    is_rare = rival_count <= max(RARE_COUNT, token_count // RARE_ONCE_IN)
    return foreign.reach is Reach.ALWAYS or (foreign.reach is Reach.IF_RARE and is_rare)


def in_rival_text(foreign: Foreign, found: Occurrences, view: View) -> Mask:
    """Which stand in text of another language that is known, and has the same script."""
    languages = language_numbers(view.skeleton.flags.take(found.elements))
    return _rivals(foreign.language, foreign.script).take(languages)


@lru_cache
def _rivals(language: str, script: str) -> Mask:
    own = script_analyser(script, language)
    codes = map(numbered_language, range(UNLISTED + 1))
    return np.array(
        [is_written_in(code, script) and script_analyser(script, code) is not own for code in codes]
    )
