"""Creates or upgrades the database before a command runs."""

import sys

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock


def prepare_database(command: str) -> None:
    """A shared PostgreSQL database is upgraded only on request: other machines may be using it."""
    try:
        if not _is_behind():
            return
    except DatabaseError as error:
        sys.exit(f"Cannot open the database: {error}")
    # A backup records the schema that it finds, so it can be taken before an upgrade.
    if command == "migrate" or (command == "backup" and _has_tables()):
        return
    if connection.vendor != "sqlite" and command != "serve" and _has_tables():
        sys.exit("The database is from an older release. Run `dodi migrate` first.")
    with FileLock(settings.DATA_DIR / "migrate.lock"):
        call_command("migrate", verbosity=0, interactive=False)


def _is_behind() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _has_tables() -> bool:
    return "django_migrations" in connection.introspection.table_names()
