from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_document_argument
from core.commands.options import add_options, read_options
from core.database import snapshot
from documents.access.names import find_document
from documents.access.rules import Access
from documents.export.service import ExportParameters, export_document


class Command(DodiCommand):
    help = "Writes a document, or one subtree, to standard output."

    def add_arguments(self, parser: CommandParser) -> None:
        add_document_argument(parser)
        add_options(parser, ExportParameters, skip=())

    def handle(self, **options: Any) -> None:
        access, parameters = Access.everything(), read_options(ExportParameters, options)
        with snapshot():
            document = find_document(access, options["name"], options["collection"])
            self.print_bytes(export_document(document, access, parameters).chunks)
