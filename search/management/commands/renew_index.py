from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from search.index.merges import renew_index


class Command(DodiCommand):
    help = "Merges the index's small segments and purges what edits have left dead."

    def add_arguments(self, parser: CommandParser) -> None:
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        renewed = renew_index()
        if options["json"]:
            self.print_json(asdict(renewed))
            return
        self.stdout.write(
            f"Segments: {renewed.segments_before} before, {renewed.segments_after} now."
            f" Dead partitions purged: {renewed.purged_partitions}."
        )
