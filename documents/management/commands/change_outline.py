from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_document_argument, add_json_option
from core.commands.options import add_options, read_options
from documents.access.descriptions import describe_document
from documents.access.names import find_document
from documents.access.rules import Access
from documents.importer.outline_change import OutlineChoice, change_outline


class Command(DodiCommand):
    help = "Gives a stored document another outline profile, or switches its alignment."

    def add_arguments(self, parser: CommandParser) -> None:
        add_document_argument(parser)
        add_options(parser, OutlineChoice, skip=())
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        access = Access.everything()
        document = find_document(access, options["name"], options["collection"])
        change_outline(document, read_options(OutlineChoice, options))
        if options["json"]:
            self.print_json(describe_document(document, access))
        else:
            self.stdout.write(f"Nodes: {document.node_count}. Dummies: {document.dummy_count}.")
