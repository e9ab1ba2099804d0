from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.keywords.concordance import ConcordanceParameters, concordance, download_concordance

_SIDE = 30  # In characters.


class Command(DodiCommand):
    help = "Lists every occurrence, with the words on either side of it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("q", metavar="QUERY")
        add_options(parser, ConcordanceParameters, skip=["q"])
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        parameters = read_options(ConcordanceParameters, options)
        answer = concordance(parameters, Access.everything())
        if parameters["format"] == "csv":
            self.print_bytes(download_concordance(answer["results"]).chunks)
        elif options["json"]:
            self.print_json(with_page_links(answer, None, 0, 0))
        else:
            self.stdout.write(f"Occurrences: {answer['count']}.")
            for row in answer["results"]:
                left, right = row["left"][-_SIDE:], row["right"][:_SIDE]
                name = row["document"]["name"]
                self.stdout.write(f"{left:>{_SIDE}} [{row['match']}] {right:{_SIDE}}  {name}")
