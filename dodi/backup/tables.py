"""Tables as the migrations define them, so that no model has to be listed or can be forgotten."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

from dodi.backup.archive import Migration

# A session is a credential, and is valid only with its server's secret key.
SESSIONS = "django_session"
_PLAIN = (models.IntegerField, models.CharField, models.TextField, models.BooleanField)


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model = model
        self.name = model._meta.db_table
        self.fields = [field for field in model._meta.local_fields if field.concrete]
        self.columns = [str(field.column) for field in self.fields]

    @property
    def objects(self) -> models.QuerySet:
        return self.model._base_manager.all()

    def read(self) -> Iterator[Sequence[Any]]:
        """The rows as JSON values."""
        has_bytes = any(isinstance(field, models.BinaryField) for field in self.fields)
        has_json = any(isinstance(field, models.JSONField) for field in self.fields)
        rows = self.objects.order_by("pk").values_list(*(field.attname for field in self.fields))
        at_a_time = 20 if has_bytes else 200 if has_json else 2000
        return convert(rows.iterator(at_a_time), [_encoder(field) for field in self.fields])

    def decoders(self) -> list[Callable[[Any], Any] | None]:
        """From JSON values to what the database takes."""
        return [_decoder(field) for field in self.fields]

    def last_key(self) -> int:
        """History refers to deleted rows, so their keys must stay used."""
        if self.model._meta.auto_field is None:
            return 0
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [self.name])
            else:
                cursor.execute("SELECT pg_sequence_last_value(%s)", [self._sequence()])
            return cursor.fetchone()[0] or 0

    def skip_keys(self, last_key: int) -> None:
        """Only ever moves on, since PostgreSQL does not roll a sequence back."""
        if self.model._meta.auto_field is None:
            return
        last_key = max(last_key, self.objects.aggregate(last=models.Max("pk"))["last"] or 0)
        if last_key <= self.last_key():
            return
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [self.name])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [self.name, last_key])
            else:
                cursor.execute("SELECT setval(%s, %s)", [self._sequence(), last_key])

    def _sequence(self) -> str:
        with connection.cursor() as cursor:
            names = [connection.ops.quote_name(self.name), self.model._meta.pk.column]
            return cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", names).fetchone()[0]


def tables_after(migrations: Iterable[Migration]) -> dict[str, Table]:
    graph = MigrationLoader(None).graph
    state = graph.make_state([migration for migration in migrations if migration in graph])
    return {
        model._meta.db_table: Table(model)
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def convert(
    rows: Iterable[Sequence[Any]], converters: Sequence[Callable[[Any], Any] | None]
) -> Iterator[list[Any]]:
    needed = [(place, converter) for place, converter in enumerate(converters) if converter]
    for given in rows:
        row = list(given)
        for place, converter in needed:
            if row[place] is not None:
                row[place] = converter(row[place])
        yield row


def _encoder(field: models.Field) -> Callable[[Any], Any] | None:
    if isinstance(field, models.ForeignKey):
        return _encoder(field.target_field)
    if isinstance(field, models.BinaryField):
        return lambda content: base64.b64encode(content).decode()
    if isinstance(field, models.JSONField):
        return json.dumps
    return None if isinstance(field, (*_PLAIN, models.FloatField)) else str


def _decoder(field: models.Field) -> Callable[[Any], Any] | None:
    if isinstance(field, models.ForeignKey):
        return _decoder(field.target_field)
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    if isinstance(field, (*_PLAIN, models.FloatField, models.JSONField)):
        return None
    return lambda text: field.get_db_prep_save(field.to_python(text), connection)
