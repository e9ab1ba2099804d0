"""Keeps a typed word from naming a concept through a look-alike in another language.

Where the texts are English, `pain` does not mean French bread, though `cheval` means a horse.
"""

from collections.abc import Sequence

from core.analysis.analyser import small_letters
from core.analysis.codes import language_code
from core.analysis.registry import analyser_for, analysers_for
from core.analysis.terms import without_qualifier
from search.index.corpus import Part, searched_languages
from search.matching.finder import Finder, Restrictions
from search.matching.foreign_terms import in_rival_text, is_distinctive
from search.query.patterns import Alternative, Match, phrase
from search.query.plan import Group
from search.query.terms import as_foreign
from search.storage.vocabulary import Entry


def without_false_friends(text: str, entries: list[Entry], parts: Sequence[Part]) -> list[Entry]:
    held = analysers_for(text, searched_languages(parts))

    def is_held(entry: Entry) -> bool:
        code = language_code(entry.language)
        return not code or analyser_for(text, code) in held

    if len(held) == 1 and (native := list(filter(is_held, entries))):
        return native
    likely = list(filter(is_held, entries)) or entries
    return [entry for entry in likely if _is_meant(text, entry, parts)]


def _is_meant(text: str, entry: Entry, parts: Sequence[Part]) -> bool:
    """Unless the texts have the word more often in other languages than in the term's."""
    code = language_code(entry.language)
    has_its_accents = small_letters(text) == small_letters(without_qualifier(entry.text))
    if not code or (has_its_accents and not text.isascii()):
        return True
    if (foreign := as_foreign(text, code)) is None:
        # It is a stop word of English, or has no letters that another language could share.
        held = analysers_for(text, searched_languages(parts))
        return not any(analyser.is_stop_word(text) for analyser in held)
    group = Group(text, (Alternative(phrase(text, Match.FORM)),))
    found = Finder([group]).find([(part, Restrictions()) for part in parts])
    masks = [
        in_rival_text(foreign, some[group], part.view)
        for part, some in zip(parts, found, strict=True)
    ]
    rival_count, count = sum(int(mask.sum()) for mask in masks), sum(map(len, masks))
    token_count = sum(part.view.token_count for part in parts)
    return 2 * rival_count <= count or is_distinctive(foreign, rival_count, token_count)
