"""A concept as facts, each of which an edition or a curator can change by itself.

| Slot | Value |
|---|---|
| `preferred`, language | the `TermEntry` |
| `term`, language, text | the `TermEntry` of a synonym |
| `note`, kind, language, text | True |
| `broader` or `related`, URI | True |
| `deprecated` | the URI of its replacement, or "" |
| `statement`, subject, predicate, object | what it needs, as a tuple |
"""

from collections.abc import Iterable
from typing import Any

from thesaurus.curation.rules import spelling
from thesaurus.formats.vocabulary import (
    HIDDEN,
    PREFERRED,
    Entry,
    NoteEntry,
    Statement,
    TermEntry,
)

Slot = tuple[str, ...]
Facts = dict[Slot, Any]

TERM, NOTE, BROADER, RELATED, STATEMENT = "term", "note", "broader", "related", "statement"
DEPRECATED = ("deprecated",)
LINKS = (BROADER, RELATED)


def term_slot(term: TermEntry) -> Slot:
    return (PREFERRED, term.language) if term.kind == PREFERRED else synonym_slot(term)


def synonym_slot(term: TermEntry) -> Slot:
    return TERM, term.language, term.text


def statement_facts(statements: Iterable[Any]) -> Facts:
    return {(STATEMENT, *each[:3]): tuple(each[3] or ()) for each in statements}


def facts_of(entry: Entry) -> Facts:
    facts: Facts = {term_slot(term): term for term in entry.terms}
    for note in entry.notes:
        facts[NOTE, *note] = True
    for uri in entry.broader:
        facts[BROADER, uri] = True
    for uri in entry.related:
        facts[RELATED, uri] = True
    if entry.is_deprecated:
        facts[DEPRECATED] = entry.replaced_by
    if entry.statements:
        facts.update(statement_facts(entry.statements))
    return facts


def entry_of(uri: str, facts: Facts) -> Entry:
    entry = Entry(uri, is_deprecated=DEPRECATED in facts, replaced_by=facts.get(DEPRECATED, ""))
    for slot, value in facts.items():
        if slot[0] in (PREFERRED, TERM):
            entry.terms.append(value)
        elif slot[0] == NOTE:
            entry.notes.append(NoteEntry(*slot[1:]))
        elif slot[0] in LINKS:
            (entry.broader if slot[0] == BROADER else entry.related).append(slot[1])
        elif slot[0] == STATEMENT:
            entry.statements.append(Statement(slot[1], slot[2], slot[3], list(value) or None))
    return entry


def aspect(slot: Slot) -> Slot:
    """What counts as one thing when two sides change it: a concept's place, or its notes of one
    kind and language, or else the fact alone."""
    return slot[:1] if slot[0] == BROADER else slot[:3] if slot[0] == NOTE else slot


def within(facts: Facts, part: Slot) -> Facts:
    return {slot: value for slot, value in facts.items() if aspect(slot) == part}


def prefer(facts: Facts, term: TermEntry, former: TermEntry | None) -> None:
    """The former preferred term stays as a hidden synonym, so that it still finds the concept."""
    facts[term_slot(term)] = term
    facts.pop(synonym_slot(term), None)
    if former and spelling(former.text) != spelling(term.text):
        facts.setdefault(synonym_slot(former), former._replace(kind=HIDDEN))
