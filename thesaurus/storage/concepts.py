"""Statements about concepts for which the ORM is too slow."""

from collections.abc import Iterable

from django.db import connection

from core.database import rows_in
from thesaurus.models import Concept, Identifier, NodeLink, Note, Relation, Term


def broader_pairs(concepts: Iterable[int]) -> list[tuple[int, int]]:
    """Each concept with each of its broader ones."""
    return rows_in(
        "SELECT source_id, target_id FROM thesaurus_relation"
        " WHERE kind = 'broader' AND source_id IN ({}) ORDER BY target_id",
        concepts,
    )


def concepts_named(keys: Iterable[str]) -> list[tuple[str, int]]:
    """Each term key with each of its concepts, in the thesauri that searches use by default."""
    return rows_in(
        'SELECT term."key", concept.id FROM thesaurus_term term'
        " JOIN thesaurus_concept concept ON concept.id = term.concept_id"
        " JOIN thesaurus_thesaurus own ON own.id = concept.thesaurus_id"
        ' WHERE own.expands_by_default AND term."key" IN ({})',
        keys,
    )


def delete_concepts(thesaurus: int) -> None:
    """By whole tables, since the ORM would load every concept first."""
    own = "(SELECT id FROM thesaurus_concept WHERE thesaurus_id = %s)"
    owned = [(Term, "concept_id"), (Note, "concept_id"), (NodeLink, "concept_id")]
    owned.append((Identifier, "concept_id"))
    with connection.cursor() as cursor:
        for model, column in [*owned, (Relation, "source_id"), (Relation, "target_id")]:
            table = model._meta.db_table
            cursor.execute(f"DELETE FROM {table} WHERE {column} IN {own}", [thesaurus])
        Concept.objects.filter(replaced_by__thesaurus=thesaurus).update(replaced_by=None)
        cursor.execute("DELETE FROM thesaurus_concept WHERE thesaurus_id = %s", [thesaurus])
