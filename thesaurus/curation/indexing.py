"""Keeps the `Identifier` table in step with the concepts' statements."""

from collections.abc import Iterable, Sequence
from typing import Any

from core.database import batches, insert_rows
from thesaurus.formats.identifiers import identifiers_of
from thesaurus.models import Identifier
from thesaurus.models.vocabulary import URI_LENGTH


def index_identifiers(concepts: Iterable[tuple[int, Iterable[Sequence[Any]]]]) -> None:
    """From the id and the statements of each."""
    for some in batches(concepts):
        Identifier.objects.filter(concept__in=[key for key, _statements in some]).delete()
        rows = (
            (key, kind, value[:URI_LENGTH])
            for key, statements in some
            for kind, value in identifiers_of(statements)
        )
        insert_rows(Identifier, ["concept_id", "kind", "value"], rows)
