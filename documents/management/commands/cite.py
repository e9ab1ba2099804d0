from typing import Any
from urllib.parse import urljoin

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_document_argument
from core.commands.options import add_options, read_options
from core.database import snapshot
from documents.access.names import find_document
from documents.access.rules import Access
from documents.export.citations import CitationParameters, cite


class Command(DodiCommand):
    help = "Prints a citation of a document, or of one of its elements."

    def add_arguments(self, parser: CommandParser) -> None:
        add_document_argument(parser)
        add_options(parser, CitationParameters, skip=())
        parser.add_argument(
            "--site", default="http://127.0.0.1:8000", help="The address that the site has."
        )

    def handle(self, **options: Any) -> None:
        access, parameters = Access.everything(), read_options(CitationParameters, options)
        with snapshot():
            document = find_document(access, options["name"], options["collection"])
            citation = cite(document, access, parameters, lambda at: urljoin(options["site"], at))
        self.print_bytes(citation.chunks)
