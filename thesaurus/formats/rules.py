"""Brings what a reader found under the rules that curation keeps."""

from django.utils.translation import gettext as _

from core.analysis.words import split_words
from thesaurus.formats.vocabulary import (
    HIDDEN,
    PREFERRED,
    SYNONYM,
    Entry,
    TermEntry,
    Vocabulary,
    Warnings,
)

_RANK = {PREFERRED: 0, SYNONYM: 1, HIDDEN: 2}


def tidy(vocabulary: Vocabulary) -> None:
    concepts, warnings = vocabulary.concepts, vocabulary.warnings
    for entry in concepts.values():
        tidy_terms(entry, warnings)
        entry.notes = list(dict.fromkeys(note for note in entry.notes if note.text))
        if not entry.terms:
            warnings.add(_("Concepts that have no term are shown by their URI"), entry.uri)
        for term in entry.terms:
            if not term.text[0].isalnum() and not split_words(term.text):
                warnings.add(_("Terms with no letter or digit are kept but never found"), term.text)
        for uri in entry.related:
            if uri != entry.uri:
                concepts[uri].related.append(entry.uri)
    for uri, entry in concepts.items():
        if uri in entry.broader or uri in entry.related or uri == entry.replaced_by:
            warnings.add(_("Relations of a concept to itself are not used"), entry.name)
        entry.broader = [other for other in dict.fromkeys(entry.broader) if other != uri]
        entry.related = [other for other in dict.fromkeys(entry.related) if other != uri]
        if entry.replaced_by == uri:
            entry.replaced_by = ""


def tidy_terms(entry: Entry, warnings: Warnings) -> None:
    """Leaves each term once, preferred terms first, and one of those in a language."""
    kept: dict[tuple[str, str], TermEntry] = {}
    has_preferred = set()
    for term in sorted(entry.terms, key=lambda term: _RANK[term.kind]):
        if not term.text:
            continue
        if term[:2] in kept:
            warnings.add(_("Terms given twice in one concept are listed once"), term.text)
            continue
        if term.kind == PREFERRED and term.language in has_preferred:
            warnings.add(_("Second preferred terms in one language became synonyms"), term.text)
            term = term._replace(kind=SYNONYM)
        if term.kind == PREFERRED:
            has_preferred.add(term.language)
        kept[term.text, term.language] = term
    entry.terms = list(kept.values())
