from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from documents.management.import_options import (
    add_document_options,
    import_with_bar,
    print_report,
    require_success,
)


class Command(DodiCommand):
    help = "Imports XML from files, folders and archives."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="+", metavar="PATH")
        add_document_options(parser)
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        report = import_with_bar(self, options["paths"], options)
        print_report(self, report, options["json"])
        require_success(report)
