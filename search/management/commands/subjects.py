from typing import Any

from django.core.management.base import CommandError, CommandParser

from core.commands.base import DodiCommand
from core.commands.options import add_options, read_options
from core.database import snapshot
from documents.access.rules import Access
from search.subjects import decisions
from search.subjects.parameters import DecisionParameters
from search.subjects.suggester import find_node


class Command(DodiCommand):
    help = "Accepts or rejects a subject, undoes a decision, or exports the accepted as CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("act", choices=["accept", "reject", "undo", "export"])
        parser.add_argument("id", type=int, nargs="?", help="The decision to undo.")
        add_options(parser, DecisionParameters, skip=["accepted"])

    def handle(self, **options: Any) -> None:
        access, act = Access.everything(), options["act"]
        if act == "export":
            with snapshot():
                self.print_bytes(decisions.export_accepted(access).chunks)
        elif act == "undo":
            if options["id"] is None:
                raise CommandError("undo needs the decision's id.")
            decisions.undo_decision(options["id"], access)
        else:
            given = read_options(DecisionParameters, options)
            made = decisions.decide(
                find_node(given, access), given["concept"], act == "accept", access
            )
            self.stdout.write(f"Decision {made.pk}: {act}ed “{made.label}”.")
