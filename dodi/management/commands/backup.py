from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.template.defaultfilters import filesizeformat

from core.commands.base import DodiCommand
from documents.models import Document
from dodi.backup import back_up


class Command(DodiCommand):
    help = "Writes the whole store to one archive. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, **options: Any) -> None:
        file = options["file"]
        documents = back_up(file).tables[Document._meta.db_table].rows
        size = filesizeformat(file.stat().st_size)
        self.stdout.write(f"Backed up the store to {file} ({size}). Documents: {documents}.")
