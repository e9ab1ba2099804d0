"""Loads a backup in one transaction. An older one is first upgraded in a scratch database."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.core.management.commands import migrate
from django.db import (
    DEFAULT_DB_ALIAS,
    DataError,
    IntegrityError,
    connection,
    connections,
    transaction,
)
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.utils import ConnectionHandler

from core.database import insert_rows
from core.errors import InputError
from core.processes.scratch import scratch_folder
from core.store_format import FORMAT, REVISION
from documents.models import Store
from documents.storage.row_packs import convert
from dodi.backup.archive import Manifest, Reader
from dodi.backup.save import back_up
from dodi.backup.tables import SESSIONS, Table, tables_after
from dodi.config.databases import sqlite_file

# `migrate` numbers these rows anew in each database, so they are matched by what they mean.
CONTENT_TYPES, PERMISSIONS = "django_content_type", "auth_permission"
NATURAL_KEYS = {CONTENT_TYPES: ["app_label", "model"], PERMISSIONS: ["content_type_id", "codename"]}
# What a store holds before anyone has used it.
FURNITURE = {*NATURAL_KEYS, SESSIONS, Store._meta.db_table, "auth_group", "auth_group_permissions"}

# By table, from the backup's keys to this database's.
Renumbering = dict[str, dict[int, int]]


def restore(path: Path, replace: bool = False) -> Manifest:
    backup = Reader(path)
    loader = MigrationLoader(None)
    recorded = set(backup.manifest.migrations)
    is_newer = (backup.manifest.store_format, backup.manifest.revision) > (FORMAT, REVISION)
    if is_newer or recorded - set(loader.disk_migrations):
        raise backup.too_new()
    if recorded >= set(loader.graph.leaf_nodes()):
        _load(backup, replace)
        return backup.manifest
    if not replace:
        _require_empty(tables_after(loader.graph.leaf_nodes()))
    with scratch_folder() as folder:
        _load(_upgraded(backup, Path(folder)), replace)
    return backup.manifest


def _upgraded(backup: Reader, folder: Path) -> Reader:
    with _instead_of_database(folder / "upgrade.sqlite3"):
        load_unmigrated(backup)
        # Only the tables: what is derived is upgraded in the real database, once it is loaded.
        call_command(migrate.Command(), verbosity=0, interactive=False)
        back_up(folder / "upgraded.zip")
    return Reader(folder / "upgraded.zip")


def load_unmigrated(backup: Reader) -> None:
    """Into a database without tables, which gets those of the backup's release."""
    executor = MigrationExecutor(connection)
    recorded = [key for key in backup.manifest.migrations if key in executor.loader.graph]
    # In order, the last of an app's migrations brings all those before it.
    executor.migrate(list({key[0]: key for key in sorted(recorded)}.values()))
    _load(backup, replace=True)


@contextmanager
def _instead_of_database(path: Path) -> Iterator[None]:
    """As the default database, so that no migration can reach the real one."""
    real = connections[DEFAULT_DB_ALIAS]
    scratch = ConnectionHandler({DEFAULT_DB_ALIAS: sqlite_file(path)})[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = scratch
    try:
        yield
    finally:
        scratch.close()
        connections[DEFAULT_DB_ALIAS] = real


def _load(backup: Reader, replace: bool) -> None:
    tables, entries = tables_after(backup.manifest.migrations), backup.manifest.tables
    expected = {name: sorted(table.columns) for name, table in tables.items()}
    if not tables or expected != {name: sorted(entry.columns) for name, entry in entries.items()}:
        raise backup.damaged("its tables are not those of its migrations")
    copied = [name for name in tables if name not in NATURAL_KEYS]
    try:
        with transaction.atomic():
            _on_postgresql("LOCK TABLE {} IN EXCLUSIVE MODE", copied)
            if not replace:
                _require_empty(tables)
            for statement in connection.ops.sql_flush(no_style(), copied):
                connection.cursor().execute(statement)
            renumbering: Renumbering = {}
            for name in NATURAL_KEYS:
                renumbering[name] = _match(tables[name], backup, renumbering)
            for name in copied:
                rows = _rows(tables[name], backup, renumbering)
                insert_rows(tables[name].model, tables[name].columns, rows)
                tables[name].skip_keys(entries[name].last_key)
            _on_postgresql("ANALYZE {}", copied)
    except DataError as error:
        cause = str(error).split("\n")[0]
        raise InputError(f"The database refuses a value: {cause}", str(backup.path)) from error
    except (IntegrityError, ValidationError, LookupError, ValueError, TypeError) as error:
        raise backup.damaged(error) from error


def _on_postgresql(statement: str, tables: list[str]) -> None:
    if connection.vendor == "postgresql":
        names = ", ".join(map(connection.ops.quote_name, tables))
        connection.cursor().execute(statement.format(names))


def _require_empty(tables: dict[str, Table]) -> None:
    if any(table.objects.exists() for name, table in tables.items() if name not in FURNITURE):
        raise InputError("The store has data. Add --replace to discard all of it for the backup.")


def _rows(table: Table, backup: Reader, renumbering: Renumbering) -> Iterator[list]:
    places = [backup.manifest.tables[table.name].columns.index(name) for name in table.columns]
    decoders = table.decoders()
    for place, field in enumerate(table.fields):
        target = field.related_model._meta.db_table if field.related_model else ""
        if target in renumbering:
            decoders[place] = renumbering[target].__getitem__
    return convert(([row[at] for at in places] for row in backup.rows(table.name)), decoders)


def _match(table: Table, backup: Reader, renumbering: Renumbering) -> dict[int, int]:
    keys = {}
    for row in _rows(table, backup, renumbering):
        values = dict(zip(table.columns, row, strict=True))
        key = values.pop("id")
        natural = {name: values.pop(name) for name in NATURAL_KEYS[table.name]}
        keys[key] = table.objects.get_or_create(**natural, defaults=values)[0].pk
    return keys
