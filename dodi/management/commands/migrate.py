from typing import Any

from django.core.management.commands import migrate

from core.commands.base import DodiCommand
from dodi.management.upgrade_report import upgrade_with_progress
from dodi.upgrade.state import State, store_state


class Command(DodiCommand, migrate.Command):
    help = "Brings the store up to this release. It is safe to stop, and to run again."
    suppressed_base_arguments: set[str] = set()

    def handle(self, *args: Any, **options: Any) -> None:
        super().handle(*args, **options)
        is_partial = any(options[name] for name in ("app_label", "plan", "prune", "fake"))
        if is_partial or store_state() != State.OLDER:
            return
        if options["check_unapplied"]:
            raise SystemExit(1)
        upgrade_with_progress(self)
