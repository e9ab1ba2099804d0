from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from search.index.rebuild import rebuild_index


class Command(DodiCommand):
    help = "Builds the whole index again from the stored XML."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--outlines",
            action="store_true",
            help="Also repair outlines, names and counts. Nodes keep their synonyms and grants.",
        )
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        count = rebuild_index(options["outlines"])
        if options["json"]:
            self.print_json({"documents": count})
        else:
            self.stdout.write(f"Documents indexed: {count}.")
