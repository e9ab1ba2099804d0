import re
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.database import snapshot
from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from search.management.output import print_hits
from search.results.downloads import download_hits


class Command(DodiCommand):
    help = "Finds ranked fragments by keywords."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("q", nargs="?", metavar="QUERY")
        # Or `--sort -date` is taken for two options.
        parser._negative_number_matcher = re.compile(r"-(date$|[0-9])")
        add_options(parser, SearchParameters, skip=["q"])
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        access, parameters = Access.everything(), read_options(SearchParameters, options)
        with snapshot():
            answer = search(parameters, access)
            if parameters["format"] != "json":
                self.print_bytes(
                    download_hits(answer["results"], parameters["format"], access).chunks
                )
                return
        if options["json"]:
            self.print_json(with_page_links(answer, None, 0, 0))
            return
        console, documents = self.console, answer["documents"]
        counted = f"Hits: {answer['count']}. Documents: {documents['with_hits']}."
        evaluated = f" Only {documents['evaluated']} of {documents['candidates']} were evaluated."
        console.print(counted if answer["exact"] else counted + evaluated)
        if parameters["match"] == "auto" and answer["matched"] == "any":
            console.print("Few or no hits have all the words, so these are the best for any.")
        if answer.get("embedded") is False:
            console.print("Some text is found by its words alone, until `dodi embed` has read it.")
        if added := [
            f"{one['term']} ({', '.join(filter(None, [one['language'], one['reason']]))})"
            for one in answer["expansion"]
            if one["active"]
        ]:
            console.print(f"The thesaurus added: {', '.join(added)}")
        if answer["suggestion"]:
            console.print(f"Did you mean: {answer['suggestion']}")
        print_hits(console, answer["results"], parameters["offset"])
