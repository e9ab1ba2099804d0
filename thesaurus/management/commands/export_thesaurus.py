from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand
from core.errors import NotFoundError
from documents.access.rules import Access
from thesaurus.exchange.exporter import EXPORT_FORMATS, export_thesaurus
from thesaurus.formats.vocabulary import term_text
from thesaurus.models import Thesaurus


class Command(DodiCommand):
    help = "Write a thesaurus to standard output."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument(
            "--format", choices=list(EXPORT_FORMATS), default="turtle", help="Default: turtle."
        )

    def handle(self, *args: Any, **options: Any) -> None:
        name = term_text(options["name"])
        thesaurus = Thesaurus.objects.filter(name=name).first()
        if thesaurus is None:
            names = ", ".join(Thesaurus.objects.values_list("name", flat=True)) or "none"
            raise NotFoundError(f"No thesaurus is named “{name}”. There are: {names}.")
        self.print_bytes(export_thesaurus(thesaurus, options["format"], Access.everything()))
