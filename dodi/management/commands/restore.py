from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand
from documents.models import Document
from dodi.backup import restore
from dodi.management.upgrade_report import upgrade_with_progress
from dodi.upgrade.state import State, format_state


class Command(DodiCommand):
    help = "Loads a backup into an empty store, on SQLite or PostgreSQL: all of it or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--replace", action="store_true", help="Discard what the store holds, accounts too."
        )

    def handle(self, **options: Any) -> None:
        made_at = restore(options["file"], options["replace"]).made_at[:19].replace("T", " ")
        if format_state() == State.OLDER:
            upgrade_with_progress(self)
        documents = Document.objects.count()
        self.stdout.write(f"Restored the backup of {made_at} UTC. Documents: {documents}.")
