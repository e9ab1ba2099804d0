"""The `dodi` command."""

import io
import os
import sys

# These neither need a database nor should make one.
WITHOUT_DATABASE = {
    "help",
    "version",
    "check",
    "makemigrations",
    "showmigrations",
    "makemessages",
    "compilemessages",
    "spectacular",
}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "dodi.settings")
    import django
    from django.core.management import execute_from_command_line

    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal that lacks a character must not end the command.
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] or ["help"]
    asks_for_help = arguments[0].startswith("-") or {"-h", "--help"} & set(arguments)
    if arguments[0] not in WITHOUT_DATABASE and not asks_for_help:
        django.setup()
        from dodi.config.checks import require_sound_settings
        from dodi.upgrade.database import prepare_database

        require_sound_settings()
        prepare_database(arguments[0])
    execute_from_command_line(["dodi", *arguments])
