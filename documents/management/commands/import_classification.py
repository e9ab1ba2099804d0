from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from documents.classifications.importer import import_classification
from documents.classifications.options import ReadingOptions
from documents.classifications.registry import LAYOUTS
from documents.importer import ImportOptions
from documents.management.import_options import (
    add_collection_options,
    print_report,
    require_success,
)


class Command(DodiCommand):
    help = "Import a table, or an indented or path list, as a document named after the file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="CSV, TSV, XLSX, text or XML.")
        add_collection_options(parser)
        parser.add_argument("--layout", choices=list(LAYOUTS), help="Instead of detecting it.")
        parser.add_argument("--encoding", metavar="NAME", help="Such as cp949 or windows-1250.")
        parser.add_argument(
            "--header-line", type=int, metavar="N", help="The line of a table's header; 0 for none."
        )
        for role in ("label", "code", "parent"):
            parser.add_argument(
                f"--{role}-column",
                metavar="COLUMN",
                help=f"The column of each entry's {role}: its heading, or its number from 1.",
            )
        add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        reading = {field.name: options[field.name] for field in fields(ReadingOptions)}
        chosen = ImportOptions(
            options["collection"], options["private"], widen_access=options["widen_access"]
        )
        report = import_classification(options["file"], options=chosen, **reading)
        for result in report.files:
            if result.document and result.detail:
                self.progress_console.print(result.detail, style="dim")
        print_report(self, report, options["json"])
        require_success(report)
