"""Finds the analyser for a word. A new one is a file in `languages/` and a line in `ANALYSERS`."""

from functools import lru_cache

from core.analysis.analyser import Analyser, FoldingAnalyser
from core.analysis.languages import (
    arabic,
    english,
    germanic,
    greek,
    hebrew,
    indic,
    korean,
    others,
    romance,
    slavic,
    turkish,
    uralic,
)
from core.analysis.scripts import is_written_in, main_language, script_of

ANALYSERS: list[Analyser] = [
    *arabic.ANALYSERS,
    *english.ANALYSERS,
    *germanic.ANALYSERS,
    *greek.ANALYSERS,
    *hebrew.ANALYSERS,
    *indic.ANALYSERS,
    *korean.ANALYSERS,
    *others.ANALYSERS,
    *romance.ANALYSERS,
    *slavic.ANALYSERS,
    *turkish.ANALYSERS,
    *uralic.ANALYSERS,
]
_BY_CODE = {code: analyser for analyser in ANALYSERS for code in analyser.codes}
ENGLISH = _BY_CODE["en"]


def analyser_for(word: str, language: str) -> Analyser:
    """The rules for a word that stands in a text of this language, which may be unknown.

    A word in another script than the text's, such as English amid Korean, goes by its script.
    """
    return script_analyser(script_of(word), language)


def analysers_for(word: str, languages: frozenset[str]) -> tuple[Analyser, ...]:
    """All the rules by which texts of these languages would read the word."""
    return script_analysers(script_of(word), languages)


@lru_cache(maxsize=1_000)
def script_analysers(script: str, languages: frozenset[str]) -> tuple[Analyser, ...]:
    found = (script_analyser(script, language) for language in sorted(languages))
    return tuple({analyser.code: analyser for analyser in found}.values())


@lru_cache(maxsize=4_000)
def script_analyser(script: str, language: str) -> Analyser:
    code = language if is_written_in(language, script) else main_language(script)
    return _BY_CODE.get(code) or FoldingAnalyser(code)
