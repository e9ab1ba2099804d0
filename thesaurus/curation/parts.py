"""Changes to the parts of a concept, of which the acts of curation are made."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from core.errors import InputError, NotFoundError
from thesaurus.concepts.visibility import of_visible_concept
from thesaurus.curation import rules
from thesaurus.curation.journal import Journal
from thesaurus.models import Concept, Note, NoteKind, Relation, RelationKind, Term, TermKind


@dataclass
class Entry:
    """A term or a note as it should be. One with no `id` is new; no `text` removes it."""

    text: str
    language: str | None = None
    kind: str = ""
    id: int | None = None


def write_term(journal: Journal, concept: Concept, entry: Entry) -> Term | None:
    if entry.id is None:
        text, language = rules.clean_term(entry.text), rules.clean_language(entry.language or "")
        kind = entry.kind or TermKind.SYNONYM
        return journal.add(
            Term(concept=concept, text=text, language=language, kind=kind, is_local=True)
        )
    term = concept.terms.filter(pk=entry.id).first()
    if term is None:
        raise NotFoundError(_("This term no longer exists."))
    if not entry.text.strip():
        journal.remove(term)
        return None
    # A form's one-line field drops the line breaks of an imported term. That is no edit.
    unbroken = term.text.replace("\r", "").replace("\n", "")
    is_same = entry.text.split() in (term.text.split(), unbroken.split())
    _rewrite(journal, term, entry, term.text if is_same else rules.clean_term(entry.text))
    return term


def write_note(journal: Journal, concept: Concept, entry: Entry) -> None:
    text = rules.clean_text(entry.text)
    if entry.id is None:
        if text:
            language, kind = (
                rules.clean_language(entry.language or ""),
                entry.kind or NoteKind.SCOPE,
            )
            journal.add(
                Note(concept=concept, text=text, language=language, kind=kind, is_local=True)
            )
        return
    note = concept.notes.filter(pk=entry.id).first()
    if note is None:
        raise NotFoundError(_("This note no longer exists."))
    if not text:
        journal.remove(note)
    else:
        is_same = text.splitlines() == note.text.strip().splitlines()
        _rewrite(journal, note, entry, note.text if is_same else text)


def _rewrite(journal: Journal, row: Term | Note, entry: Entry, text: str) -> None:
    language = row.language
    if entry.language is not None and entry.language.lower() != language.lower():
        language = rules.clean_language(entry.language)
    kind = entry.kind or row.kind
    if (text, language, kind) != (row.text, row.language, row.kind):
        journal.update(row, text=text, language=language, kind=kind, is_local=True)


def add_synonyms(
    journal: Journal, concept: Concept, texts: Iterable[str], language: str = ""
) -> list[Term]:
    """Passes over those that the concept has already."""
    language = rules.clean_language(language)
    known = {
        rules.spelling(term.text)
        for term in concept.terms.exclude(kind=TermKind.PREFERRED)
        if rules.share_language(term.language, language)
    }
    added = []
    for text in map(rules.clean_term, texts):
        if rules.spelling(text) not in known:
            known.add(rules.spelling(text))
            term = Term(concept=concept, text=text, language=language, is_local=True)
            added.append(journal.add(term))
    return added


def prefer(journal: Journal, term: Term) -> None:
    """The term that was preferred in its language becomes a synonym."""
    preferred = list(term.concept.terms.filter(kind=TermKind.PREFERRED).exclude(pk=term.pk))
    rivals = [other for other in preferred if other.language.lower() == term.language.lower()]
    # A term with no language stands in for the one that is shown.
    rivals = rivals or [
        other
        for other in preferred
        if other.text == term.concept.label and rules.share_language(other.language, term.language)
    ]
    for rival in rivals[:1] if len({rival.language for rival in rivals}) > 1 else rivals:
        journal.update(rival, kind=TermKind.SYNONYM, is_local=True)
    if term.kind != TermKind.PREFERRED:
        language = term.language or next((rival.language for rival in rivals), "")
        journal.update(term, kind=TermKind.PREFERRED, language=language, is_local=True)


def relate(journal: Journal, source: Concept, kind: str, target: Concept) -> None:
    if source.thesaurus_id != target.thesaurus_id:
        raise InputError(
            _("“%(one)s” and “%(other)s” are in different thesauri, so they cannot be joined.")
            % {"one": source.label, "other": target.label}
        )
    for start, end in _directions(source.pk, kind, target.pk):
        if not Relation.objects.filter(source=start, kind=kind, target=end).exists():
            journal.add(Relation(source_id=start, kind=kind, target_id=end, is_local=True))


def unrelate(journal: Journal, source: int, kind: str, target: int) -> None:
    for start, end in _directions(source, kind, target):
        for relation in Relation.objects.filter(source=start, kind=kind, target=end):
            journal.remove(relation)


def _directions(source: int, kind: str, target: int) -> list[tuple[int, int]]:
    if kind == RelationKind.RELATED:
        return [(source, target), (target, source)]
    return [(source, target)]


def set_relations(journal: Journal, concept: Concept, kind: str, targets: list[Concept]) -> None:
    """Relations to concepts that the curator cannot see stay as they are."""
    seen = concept.outgoing.filter(of_visible_concept(journal.access, "target"), kind=kind)
    had = set(seen.values_list("target", flat=True))
    for target_key in had - {target.pk for target in targets}:
        unrelate(journal, concept.pk, kind, target_key)
    for target in targets:
        if target.pk not in had:
            relate(journal, concept, kind, journal.current(target))
