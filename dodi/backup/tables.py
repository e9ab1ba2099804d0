"""Tables as the migrations define them, so that no model has to be listed or can be forgotten."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

from documents.storage.row_packs import concrete_fields, decoder, json_rows
from dodi.backup.archive import Migration

# A session is a credential, and is valid only with its server's secret key.
SESSIONS = "django_session"


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model = model
        self.name = model._meta.db_table
        self.fields = concrete_fields(model)
        self.columns = [str(field.column) for field in self.fields]

    @property
    def objects(self) -> models.QuerySet:
        return self.model._base_manager.all()

    def read(self) -> Iterator[Sequence[Any]]:
        """The rows as JSON values."""
        return json_rows(self.objects.order_by("pk"))

    def decoders(self) -> list[Callable[[Any], Any] | None]:
        """From JSON values to what the database takes."""
        return [decoder(field) for field in self.fields]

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
