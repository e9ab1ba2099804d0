from typing import Any

from django.core.management.base import CommandParser
from django.urls import reverse

from core.commands.base import DodiCommand, add_json_option
from core.compiled.kernel import load_kernels
from search.xpath.preparation import prepare_index


class Command(DodiCommand):
    help = "Writes the view files that the first queries would otherwise have to wait for."

    def add_arguments(self, parser: CommandParser) -> None:
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        count = prepare_index()
        reverse("home")  # Imports every kernel.
        load_kernels()
        if options["json"]:
            self.print_json({"shards": count})
        else:
            self.stdout.write(f"Shards decoded: {count}.")
