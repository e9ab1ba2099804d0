import sys
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.database import snapshot
from documents.access.rules import Access
from search.subjects.parameters import SuggestParameters
from search.subjects.suggester import suggest_subjects
from thesaurus.concepts.names import find_thesaurus


class Command(DodiCommand):
    help = "Suggests subjects for a text (--text - reads standard input), a document or a node."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("thesaurus", metavar="THESAURUS")
        add_options(parser, SuggestParameters, skip=())
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        if options["text"] == "-":
            options["text"] = sys.stdin.buffer.read().decode("utf-8-sig", "replace")
        access, given = Access.everything(), read_options(SuggestParameters, options)
        with snapshot():
            answer = suggest_subjects(find_thesaurus(access, options["thesaurus"]), given, access)
        if options["json"]:
            self.print_json(answer)
            return
        for found in answer["results"]:
            self.console.print("{score:.2f}  {label}  (concept {concept})".format(**found))
            if evidence := found["evidence"]["passage"] or ", ".join(found["evidence"]["words"]):
                self.console.print(f"      {evidence}", style="dim")
        if not answer["results"]:
            self.console.print("No concept fits.")
