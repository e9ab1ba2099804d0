"""Creates or upgrades the store before a command runs."""

import sys

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from filelock import FileLock

from dodi.upgrade.state import TOO_NEW, TOO_OLD, State, store_state


def prepare_database(command: str) -> None:
    """A shared PostgreSQL database is upgraded only on request: other machines may be using it."""
    try:
        state = store_state()
    except DatabaseError as error:
        sys.exit(f"Cannot open the database: {error}")
    if state == State.NEWER:
        sys.exit(TOO_NEW)
    # A backup records the schema that it finds, so it can be taken before an upgrade.
    if state == State.CURRENT or command == "migrate":
        return
    if state == State.OLDER and command == "backup":
        return
    if state == State.OLDER and connection.vendor != "sqlite" and command != "serve":
        sys.exit(TOO_OLD)
    with FileLock(settings.DATA_DIR / "migrate.lock"):
        call_command("migrate", verbosity=0, interactive=False)
