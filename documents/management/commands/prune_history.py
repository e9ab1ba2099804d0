from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from documents.access.names import find_collection, find_document
from documents.access.rules import Access
from documents.editing.history import prune_history
from documents.editing.parameters import PruneParameters


class Command(DodiCommand):
    help = "Forgets old edits and imports, with the versions that they kept for undoing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="NAME", nargs="?", help="Only this document.")
        parser.add_argument("--collection", help="Only this collection.")
        add_options(parser, PruneParameters, skip=())
        add_json_option(parser)

    def handle(self, name: str | None, collection: str | None, **options: Any) -> None:
        access = Access.everything()
        documents = access.documents()
        if name is not None:
            documents = documents.filter(pk=find_document(access, name, collection).pk)
        elif collection is not None:
            documents = documents.filter(collection=find_collection(access, collection))
        count = prune_history(documents, **read_options(PruneParameters, options))
        if options["json"]:
            self.print_json({"pruned": count})
        else:
            self.stdout.write(f"Entries pruned: {count}.")
