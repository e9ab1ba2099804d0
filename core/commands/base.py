"""What all commands share."""

import json
import sys
from collections.abc import Iterable
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.serializers.json import DjangoJSONEncoder
from django.db import OperationalError
from rich.console import Console

from core.errors import InputError


class DodiCommand(BaseCommand):
    """Turns bad input into a message and an exit status instead of a traceback."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except BrokenPipeError:
            sys.stdout = None  # Or Python reports the closed pipe again as it exits.
            sys.exit(141)
        except (InputError, OSError) as error:
            raise CommandError(str(error)) from error
        except OperationalError as error:
            raise CommandError(f"The database refused: {error}") from error

    @property
    def console(self) -> Console:
        return self._console(self.stdout)

    @property
    def progress_console(self) -> Console:
        return self._console(self.stderr)

    @staticmethod
    def _console(stream: Any) -> Console:
        # No markup: users' text stays text.
        return Console(file=stream._out, markup=False, highlight=False, emoji=False, soft_wrap=True)

    def print_json(self, answer: Any) -> None:
        text = json.dumps(answer, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)
        self.print_bytes([text.encode(errors="backslashreplace"), b"\n"])

    def print_bytes(self, chunks: Iterable[bytes]) -> None:
        """Writes UTF-8, or what an XML declaration says, whatever the terminal's encoding."""
        binary = getattr(self.stdout, "buffer", None)
        if binary is None:
            self.stdout.write(b"".join(chunks).decode(), ending="")
            return
        for chunk in chunks:
            binary.write(chunk)
        binary.flush()


def add_document_argument(parser: CommandParser) -> None:
    parser.add_argument("name", metavar="NAME", help="The document's name or id.")
    parser.add_argument("--collection", help="Needed if several have a document of that name.")


def add_json_option(parser: CommandParser) -> None:
    parser.add_argument("--json", action="store_true", help="Print JSON alone, as the API does.")
