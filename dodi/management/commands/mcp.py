from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand
from core.processes.extras import require_extra
from dodi.assistants.tools import Tools


class Command(DodiCommand):
    help = "Serves read-only tools to an assistant, by MCP on standard input and output."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--user", metavar="NAME", help="See what they see, not a visitor.")
        parser.add_argument(
            "--url", default="http://127.0.0.1:8000/", help="The site's address, for permalinks."
        )

    def handle(self, **options: Any) -> None:
        require_extra("mcp")
        from dodi.assistants.server import make_server

        tools = Tools(options["user"], options["url"])
        tools.access()  # So that a wrong name is told at once.
        make_server(tools).run()
