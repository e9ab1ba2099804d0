"""Concepts from the database, as the writers take them."""

from django.db.models import QuerySet

from documents.access.rules import Access
from thesaurus.concepts.visibility import of_visible_concept, visible_concepts
from thesaurus.formats.vocabulary import Entry, NoteEntry, Statement, TermEntry
from thesaurus.models import Concept, Note, Relation, RelationKind, Term


def load_entries(concepts: QuerySet[Concept], access: Access) -> dict[str, Entry]:
    """By URI. Hidden concepts are left out, and so are the relations that lead to them."""
    visible = visible_concepts(access)
    concepts = concepts & visible
    replacements = dict(visible.filter(replaces__in=concepts).values_list("pk", "uri"))
    rows = concepts.order_by("pk").values_list(
        "pk", "uri", "is_deprecated", "replaced_by", "is_local", "statements", "label"
    )
    entries = {
        key: Entry(
            uri,
            is_deprecated=is_deprecated,
            replaced_by=replacements.get(replaced_by, ""),
            is_local=is_local,
            statements=[Statement(*statement) for statement in statements],
            label=label,
        )
        for key, uri, is_deprecated, replaced_by, is_local, statements, label in rows.iterator()
    }
    terms = Term.objects.filter(concept__in=concepts).order_by("pk")
    for key, *values in terms.values_list("concept", *TermEntry._fields).iterator():
        entries[key].terms.append(TermEntry(*values))
    notes = Note.objects.filter(concept__in=concepts).order_by("pk")
    for key, *values in notes.values_list("concept", *NoteEntry._fields).iterator():
        entries[key].notes.append(NoteEntry(*values))
    to_visible = of_visible_concept(access, "target")
    relations = Relation.objects.filter(to_visible, source__in=concepts).order_by("pk")
    for key, kind, uri in relations.values_list("source", "kind", "target__uri").iterator():
        (entries[key].broader if kind == RelationKind.BROADER else entries[key].related).append(uri)
    return {entry.uri: entry for entry in entries.values()}
