"""Changes to many rows, without model instances, in statements that stay below SQLite's limit on
parameters. A term's keys follow from its text and language."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db import connection
from django.db.models import CASCADE, JSONField, Max, Model, QuerySet

from core.database import batches, insert_rows
from thesaurus.models import Concept, Note, Relation, Term

Row = Sequence[Any]


def in_batches(
    model: type[Model], keys: Iterable[Any], field: str = "pk"
) -> Iterator[QuerySet[Any]]:
    for some in batches(keys):
        yield model._default_manager.filter(**{f"{field}__in": some})


def _prepared(
    model: type[Model], columns: Sequence[str], rows: Iterable[Row]
) -> tuple[list[str], Iterable[Row]]:
    if model is Term:
        text, language = columns.index("text"), columns.index("language")
        keyed = ((*row, *Term.keys_for(row[text], row[language])) for row in rows)
        return [*columns, *Term.DERIVED], keyed
    for at, name in enumerate(columns):
        if isinstance(model._meta.get_field(name), JSONField):
            rows = _with_json(rows, at)
    return list(columns), rows


def _with_json(rows: Iterable[Row], at: int) -> Iterator[Row]:
    return ((*row[:at], json.dumps(row[at]), *row[at + 1 :]) for row in rows)


def insert(model: type[Model], columns: Sequence[str], rows: Iterable[Row]) -> None:
    if model is Concept:
        columns, rows = [*columns, "version"], ((*row, 1) for row in rows)
    insert_rows(model, *_prepared(model, columns, rows))


def insert_numbered(model: type[Model], columns: Sequence[str], rows: Iterable[Row]) -> list[int]:
    """Returns their ids. Call it inside `writing`, so that no other writer adds any."""
    table = model._default_manager
    last = table.aggregate(last=Max("pk"))["last"] or 0
    insert(model, columns, rows)
    return list(table.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True))


def update(model: type[Model], columns: Sequence[str], rows: Sequence[tuple[int, Row]]) -> None:
    """From the id and the new values of each."""
    names, values = _prepared(model, columns, (row for _key, row in rows))
    settings = ", ".join(f"{connection.ops.quote_name(name)} = %s" for name in names)
    keyed = ((*row, key) for row, (key, _row) in zip(values, rows, strict=True))
    with connection.cursor() as cursor:
        for some in batches(keyed):
            cursor.executemany(f"UPDATE {model._meta.db_table} SET {settings} WHERE id = %s", some)


def delete_rows(model: type[Model], keys: Iterable[int]) -> None:
    """A concept's terms, notes and relations are the caller's to delete; all else goes with it."""
    following = [
        link
        for link in model._meta.related_objects
        if link.on_delete is CASCADE and link.related_model not in (Term, Note, Relation)
    ]
    with connection.cursor() as cursor:
        for some in batches(keys):
            for link in following:
                other: Any = link.related_model
                other._default_manager.filter(**{f"{link.field.name}__in": some}).delete()
            marks = ",".join(["%s"] * len(some))
            cursor.execute(f"DELETE FROM {model._meta.db_table} WHERE id IN ({marks})", some)
