"""How a store stands to this release."""

from enum import Enum

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from core.store_format import FORMAT, REVISION
from documents.models import Store

TOO_NEW = "The store is from a newer release of Dodi. Upgrade Dodi to open it."
TOO_OLD = "The database is from an older release. Run `dodi migrate` first."


class State(Enum):
    ABSENT = 0
    OLDER = 1
    CURRENT = 2
    NEWER = 3


def store_state() -> State:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    applied = {key for key in loader.applied_migrations if key[0] in loader.migrated_apps}
    if applied - loader.disk_migrations.keys():
        return State.NEWER
    if executor.migration_plan(loader.graph.leaf_nodes()):
        return State.OLDER if applied else State.ABSENT
    return format_state()


def format_state() -> State:
    """For a store whose tables are this release's."""
    current = (FORMAT, REVISION)
    found = Store.objects.using("default").values_list("format", "revision").first() or current
    return State.CURRENT if found == current else State.OLDER if found < current else State.NEWER
