from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.errors import InputError
from core.files.sources import open_source
from core.files.text import read_text
from documents.access.rules import Access
from search.xquery.service import XQueryParameters, as_file, as_json, run_xquery


class Command(DodiCommand):
    help = "Runs a read-only XQuery on the documents."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("query", metavar="QUERY", nargs="?")
        parser.add_argument("--file", type=Path, help="Read the query from this file.")
        parser.add_argument("--format", choices=["xml", "json", "csv"], default="xml")
        add_json_option(parser)

    def handle(self, query: str | None, file: Path | None, **options: Any) -> None:
        if (query is None) == (file is None):
            raise CommandError("Give either a query or --file.")
        if file:
            with open_source(file) as source:
                query, _warnings = read_text(source)
        given = XQueryParameters.read({"query": query})
        try:
            items = run_xquery(given["query"], Access.everything())
        except InputError as error:
            name = error.file or str(file or "")
            raise InputError(error.cause, name, error.line, error.column) from None
        if options["json"] or options["format"] == "json":
            self.print_json(as_json(items))
        else:
            self.print_bytes(as_file(items, options["format"]).chunks)
