import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from core.database import snapshot
from core.errors import InputError
from core.store_format import FORMAT, REVISION
from documents.models import Store
from dodi.backup import archive
from dodi.backup.tables import SESSIONS, tables_after

FIRST_WITH_FORMAT = ("documents", "0002_store_format")


def back_up(path: Path) -> archive.Manifest:
    """Writes one state of the store, without holding up anyone who writes to it."""
    if path.exists() and not (path.is_file() and _may_replace(path)):
        raise InputError("This exists and is not a backup. Name a new file.", str(path))
    with _replacing(path) as file, snapshot():
        manifest = archive.Manifest(_applied_migrations(), timezone.now().isoformat())
        if FIRST_WITH_FORMAT in manifest.migrations:
            stored = Store.objects.values_list("format", "revision").first()
            manifest.store_format, manifest.revision = stored or (FORMAT, REVISION)
        with archive.writer(file, manifest) as writer:
            for name, table in tables_after(manifest.migrations).items():
                rows = [] if name == SESSIONS else table.read()
                writer.add(name, table.columns, rows, table.last_key())
    return manifest


def _may_replace(path: Path) -> bool:
    return not path.stat().st_size or archive.is_backup(path)


def _applied_migrations() -> list[archive.Migration]:
    loader = MigrationLoader(connection)
    applied = [key for key in loader.applied_migrations if key[0] in loader.migrated_apps]
    if any(key not in loader.disk_migrations for key in applied):
        raise InputError("The database is from a newer release. Back it up with that release.")
    return sorted(applied)


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """The file appears whole or not at all. It holds password hashes, so only we may read it."""
    partial = path.with_name(f"{path.name}.{secrets.token_hex(4)}.partial")
    try:
        partial.touch(mode=0o600, exist_ok=False)
        try:
            with partial.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{error.strerror}.", str(path)) from error
