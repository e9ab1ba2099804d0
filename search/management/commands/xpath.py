from typing import Any

from django.core.management.base import CommandError, CommandParser
from rich.cells import cell_len

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.database import snapshot
from core.errors import InputError
from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.management.output import print_hits
from search.xpath.downloads import download_results
from search.xpath.parameters import PathParameters, XPathParameters
from search.xpath.path_list import list_paths
from search.xpath.service import with_values_as_snippets
from search.xquery.xpath import answer_xpath


class Command(DodiCommand):
    help = "Evaluates an XPath on the documents, or lists their paths."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("q", metavar="EXPRESSION", nargs="?")
        parser.add_argument(
            "--paths",
            dest="contains",
            metavar="TEXT",
            nargs="?",
            const="/",
            help="List the paths instead, or those that hold this text.",
        )
        add_options(parser, XPathParameters, skip=["q", "version"])
        # Django's own --version prints its version.
        parser.add_argument("--xpath-version", choices=["1.0", "3.1"], help="By default, 1.0.")
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        if (options["q"] is None) == (options["contains"] is None):
            raise CommandError("Give either an expression or --paths.")
        options["version"] = options["xpath_version"]
        is_listing, access = options["q"] is None, Access.everything()
        parameters = read_options(PathParameters if is_listing else XPathParameters, options)
        with snapshot():
            answer = (list_paths if is_listing else self._query)(parameters, access)
            if parameters.get("format", "json") != "json":
                export = download_results(answer["results"], parameters["format"], access)
                self.print_bytes(export.chunks)
            elif options["json"]:
                self.print_json(with_page_links(answer, None, 0, 0))
            elif is_listing:
                self._print_paths(answer)
            else:
                self._print_results(answer, parameters["offset"])

    def _query(self, parameters: dict[str, Any], access: Access) -> dict[str, Any]:
        try:
            return answer_xpath(parameters, access)
        except InputError as error:
            if not error.column:
                raise
            line = "".join(each if each.isprintable() else " " for each in parameters["q"])
            caret = " " * cell_len(line[: error.column - 1]) + "^"
            raise CommandError(f"{error}\n  {line}\n  {caret}") from error

    def _print_paths(self, answer: dict[str, Any]) -> None:
        self.console.print(f"Paths: {answer['count']}.\n Elements Documents  Path")
        for row in answer["results"]:
            self.console.print(f"{row['elements']:9} {row['documents']:9}  {row['path']}")

    def _print_results(self, answer: dict[str, Any], offset: int) -> None:
        total = "" if answer["total"] is None else f"Total: {answer['total']}. "
        self.console.print(f"{total}Results: {answer['count']}. Documents: {answer['documents']}.")
        plan = (f"{name.replace('_', ' ')} {count}" for name, count in answer["plan"].items())
        self.console.print(f"Plan: {', '.join(plan)}.", style="dim")
        print_hits(self.console, with_values_as_snippets(answer["results"]), offset)
