"""A table says nothing about the columns that it lacks, so those facts stay as they were."""

from thesaurus.editions.facts import (
    DEPRECATED,
    LINKS,
    NOTE,
    STATEMENT,
    TERM,
    Facts,
    Slot,
    entry_of,
    facts_of,
)
from thesaurus.formats import table_headings as headings
from thesaurus.formats.identifiers import NOTATION, REPLACEMENT, identifier_of
from thesaurus.formats.links import REPLACED_BY
from thesaurus.formats.vocabulary import PREFERRED, Coverage, Entry

_FLAGS = {headings.NOT_TRIGGERING: "triggers", headings.NOT_ADDED: "is_added"}


def completed(entry: Entry, known: Facts, covers: Coverage | None) -> Facts:
    """The entry's facts, and those of `known` on which its file is silent."""
    if covers is None:
        return facts_of(entry)
    if not any(language for _role, language in covers):
        entry, covers = _in_known_language(entry, known, covers)
    facts = facts_of(entry)
    terms = {term[:2]: term for slot, term in known.items() if slot[0] in (PREFERRED, TERM)}
    for slot, term in facts.items():
        if slot[0] in (PREFERRED, TERM) and term[:2] in terms:
            unsaid = [flag for role, flag in _FLAGS.items() if (role, term.language) not in covers]
            facts[slot] = term._replace(**{it: getattr(terms[term[:2]], it) for it in unsaid})
    if facts.get(DEPRECATED) == "" and (REPLACED_BY, "") not in covers:
        facts[DEPRECATED] = known.get(DEPRECATED, "")
    stated = {term[:2] for term in entry.terms}
    unsaid_facts = {
        slot: value
        for slot, value in known.items()
        if _column(slot, value) not in covers
        and not (slot[0] in (PREFERRED, TERM) and value[:2] in stated)
    }
    # Kept statements stay in their order, so that an unchanged concept compares equal.
    order = [*(slot for slot in known if slot in facts or slot in unsaid_facts), *facts]
    return dict.fromkeys(order) | unsaid_facts | facts


def _column(slot: Slot, value: object) -> tuple[str, str]:
    """The role and language of the column that would hold a fact."""
    if slot[0] in (PREFERRED, TERM):
        return value.kind, slot[1]  # type: ignore[attr-defined]
    if slot[0] == NOTE:
        return slot[1], slot[2]
    if slot[0] in LINKS:
        return slot[0], ""
    if slot[0] != STATEMENT:
        return (REPLACED_BY if value else headings.DEPRECATED), ""
    kind, _value = identifier_of((*slot[1:], value)) or ("", "")
    if kind == NOTATION and not slot[3].endswith('"'):  # A table cannot hold its datatype.
        return "", ""
    return (REPLACED_BY if kind == REPLACEMENT else kind), ""


def _in_known_language(entry: Entry, known: Facts, covers: Coverage) -> tuple[Entry, Coverage]:
    """A file that states no language speaks that of the concept's term which it repeats."""
    preferred = {term.language: term.text for slot, term in known.items() if slot[0] == PREFERRED}
    if not preferred or "" in preferred:
        return entry, covers
    language = max(preferred, key=lambda tag: (preferred[tag] == entry.name, tag == "en"))
    entry = entry_of(entry.uri, facts_of(entry))
    entry.terms = [term._replace(language=language) for term in entry.terms]
    entry.notes = [note._replace(language=language) for note in entry.notes]
    return entry, covers | {(role, language) for role, _none in covers}
