"""Adding, editing and deleting concepts and terms. `version` is the concept's as it was read."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _

from core.errors import InputError, NotFoundError
from thesaurus.curation import identifiers, parts, rules
from thesaurus.curation.journal import Journal, recording
from thesaurus.curation.parts import Entry
from thesaurus.models import Action, Concept, Relation, RelationKind, Term, TermKind, Thesaurus

LOCAL_THESAURUS = "local"


@dataclass
class ConceptEdit:
    """What to change. Terms and notes that it does not mention stay, as does a None."""

    label: str | None = None
    terms: list[Entry] = field(default_factory=list)
    synonyms: list[str] = field(default_factory=list)
    language: str = ""
    """Of a new `label` and the `synonyms`."""
    preferred: int | None = None
    """A term to make the preferred one."""
    notes: list[Entry] = field(default_factory=list)
    broader: list[Concept] | None = None
    related: list[Concept] | None = None
    more_narrower: list[Concept] = field(default_factory=list)
    notations: list[str] | None = None
    mappings: list[dict[str, str]] | None = None
    groups: list[str] | None = None
    """SKOS collections, by URI or label."""


def local_thesaurus() -> Thesaurus:
    """Where a concept goes when nobody has said where."""
    defaults = {"title": _("Local terms")}
    return Thesaurus.objects.get_or_create(name=LOCAL_THESAURUS, defaults=defaults)[0]


def create_concept(
    user: User | None, edit: ConceptEdit, thesaurus: Thesaurus | None = None, uri: str = ""
) -> Concept:
    with recording(user, Action.CREATE) as journal:
        neighbours = [*(edit.broader or []), *(edit.related or []), *edit.more_narrower]
        thesaurus = thesaurus or (neighbours[0].thesaurus if neighbours else local_thesaurus())
        concept = Concept(thesaurus=thesaurus, label=edit.label or "", is_local=True)
        if uri:
            concept.uri = rules.clean_uri(uri)
            if thesaurus.concepts.filter(uri=concept.uri).exists():
                raise InputError(_("Another concept of this thesaurus has the URI %s.") % uri)
        concept.label = rules.clean_text(concept.label)
        journal.act_on(journal.add(concept))
        _apply(journal, concept, edit)
        if not concept.terms.filter(kind=TermKind.PREFERRED).exists():
            raise InputError(_("A concept needs a preferred term."))
    concept.refresh_from_db()
    return concept


def edit_concept(
    user: User | None, concept: Concept, edit: ConceptEdit, version: int | None = None
) -> Concept:
    with recording(user, Action.PREFER if edit.preferred else Action.EDIT) as journal:
        concept = journal.current(concept, version)
        journal.act_on(concept)
        _apply(journal, concept, edit)
    concept.refresh_from_db()
    return concept


def _apply(journal: Journal, concept: Concept, edit: ConceptEdit) -> None:
    if edit.label is not None:
        shown = concept.terms.filter(text=concept.label, kind=TermKind.PREFERRED).first()
        entry = Entry(rules.clean_term(edit.label), edit.language, TermKind.PREFERRED)
        if shown:
            entry.id, entry.language = shown.pk, shown.language
        parts.write_term(journal, concept, entry)
    for entry in edit.terms:
        parts.write_term(journal, concept, entry)
    parts.add_synonyms(journal, concept, edit.synonyms, edit.language)
    if edit.preferred is not None:
        term = concept.terms.filter(pk=edit.preferred).first()
        if term is None:
            raise NotFoundError(_("This term no longer exists."))
        parts.prefer(journal, term)
    for entry in edit.notes:
        parts.write_note(journal, concept, entry)
    if edit.broader is not None:
        parts.set_relations(journal, concept, RelationKind.BROADER, edit.broader)
    if edit.related is not None:
        parts.set_relations(journal, concept, RelationKind.RELATED, edit.related)
    if edit.notations is not None:
        identifiers.set_notations(journal, concept, edit.notations)
    if edit.mappings is not None:
        identifiers.set_mappings(journal, concept, edit.mappings)
    if edit.groups is not None:
        identifiers.set_collections(journal, concept, edit.groups)
    for narrower in edit.more_narrower:
        parts.relate(journal, journal.current(narrower), RelationKind.BROADER, concept)


def save_term(
    user: User | None, concept: Concept, entry: Entry, version: int | None = None
) -> Term | None:
    """Adds, changes or removes one term."""
    with recording(user, Action.EDIT) as journal:
        concept = journal.current(concept, version)
        journal.act_on(concept)
        return parts.write_term(journal, concept, entry)


def delete_concept(user: User | None, concept: Concept, version: int | None = None) -> None:
    """Its narrower concepts stay, without it above them."""
    with recording(user, Action.DELETE) as journal:
        concept = journal.current(concept, version)
        journal.act_on(concept)
        for replaced in concept.replaces.all():
            journal.update(replaced, replaced_by_id=None)
        relations = Relation.objects.filter(Q(source=concept) | Q(target=concept))
        for rows in (relations, concept.links.all(), concept.notes.all(), concept.terms.all()):
            for row in rows:
                journal.remove(row)
        journal.remove(concept)
