from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.management.output import print_hits
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar


class Command(DodiCommand):
    help = "Finds the documents that are most like an XML file, keywords, or a tag and a value."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", nargs="?", type=Path, help="The example.")
        add_options(parser, SimilarParameters, skip=[])
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        parameters = read_options(SimilarParameters, options) | {"file": options["file"]}
        answer = similar(parameters, Access.everything())
        for warning in answer["warnings"]:
            self.progress_console.print(f"Warning: {warning}")
        if options["json"]:
            self.print_json(with_page_links(answer, None, 0, 0))
            return
        console = self.console
        console.print(f"Similar documents: {answer['count']}.")
        for place, hit in enumerate(answer["results"], parameters["offset"]):
            print_hits(console, [hit], place)
            parts = [f"SS {hit['ss']:.3f}"] + [
                f"{name.upper()} {hit[name]:.3f} ({found['matched']} of {found['of']} {nodes})"
                for name, nodes in (("ids", "children"), ("lcs", "leaves"))
                if (found := hit[nodes])
            ]
            console.print("   " + "  ".join(parts), style="dim")
