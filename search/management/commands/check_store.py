from typing import Any

from django.core.management.base import CommandError, CommandParser

from core.commands.base import DodiCommand, add_json_option
from search.index.audit import check_store


class Command(DodiCommand):
    help = "Checks that the XML, the outlines and the index agree. Exits with 0 only if they do."

    def add_arguments(self, parser: CommandParser) -> None:
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        problems = check_store()
        if options["json"]:
            results = [problem._asdict() for problem in problems]
            self.print_json({"count": len(problems), "results": results})
        else:
            lines = [f"{place}: {detail}" for place, detail in problems]
            self.stdout.write("\n".join(lines) or "The XML, the outlines and the index agree.")
        if problems:
            raise CommandError(
                f"Problems: {len(problems)}. `dodi rebuild_index --outlines` repairs the index"
                " and the outlines; damaged partitions need the file or a backup."
            )
