from typing import Any

from django.core.management.base import CommandParser

from documents.access import Access
from documents.database import snapshot
from documents.exporting import ExportParameters, export_document
from documents.lookups import find_document
from documents.management.base import DodiCommand, add_document_argument, add_options, read_options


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
