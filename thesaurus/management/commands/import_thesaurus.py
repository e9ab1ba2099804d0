from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from core.commands import DodiCommand, add_json_option
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.formats.registry import IMPORT_FORMATS


class Command(DodiCommand):
    help = "Import a thesaurus, or a new edition of one: SKOS, a table, Solr, MeSH or WordNet."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, help="A file, which may be compressed, or WordNet's folder.")
        add("--name", help="Default: the file's. An existing thesaurus gets a new edition.")
        add("--dry-run", action="store_true", help="Report, but change nothing.")
        add("--repair", action="store_true", help="Mend malformed XML and IRIs, and list how.")
        add("--encoding", help="Of a text file, such as cp949. Default: detected.")
        add("--language", default="", help="Of terms that state none, such as en or ko.")
        add("--format", choices=list(IMPORT_FORMATS), help="Default: detected.")
        add("--all-warnings", action="store_true", help="List every case, not the first five.")
        add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        names = ("name", "dry_run", "repair", "encoding", "language", "format")
        with self.progress_console.status("Importing the thesaurus"):
            report = import_thesaurus(options["file"], **{name: options[name] for name in names})
        answer = report.to_json(options["all_warnings"])
        if options["json"]:
            self.print_json(answer)
            return
        for warning in answer["warnings"]:
            self.progress_console.print(f"Warning: {warning}")
        self.console.print(
            f"{'Would import' if report.dry_run else 'Imported'} “{report.name}” ({report.format})."
            f" Concepts: {report.concepts:,}. Terms: {report.terms:,}."
            f" Relations: {report.relations:,}."
        )
        if not report.is_new:
            changes = ", ".join(f"{count:,} {what}" for what, count in vars(report.changes).items())
            self.console.print(f"Concepts, against the last edition: {changes}.")
