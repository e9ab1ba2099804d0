import ipaddress
import os
import secrets
import socket
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser
from django.urls import reverse

from core.commands.base import DodiCommand
from core.processes.workers import core_count
from documents.importer.report import DEFAULT_COLLECTION
from documents.management.import_options import add_document_options, import_with_bar, print_report
from documents.models import Collection
from documents.trash.service import purge_expired
from dodi.sample import is_store_empty, load_sample
from dodi.server import web_server
from dodi.server.processes import run_in_processes
from dodi.server.warm_up import warmed_up

# Each may fill a cache of its own, and open a database connection for each of its threads.
MOST_PROCESSES = 4


class Command(DodiCommand):
    help = "Imports the paths (or the sample, into an empty store), then serves the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="*", metavar="PATH")
        parser.add_argument("--host", default="127.0.0.1", metavar="H")
        parser.add_argument("--port", default=8000, type=int, metavar="N")
        parser.add_argument(
            "--processes",
            default=min(core_count(), MOST_PROCESSES),
            type=int,
            metavar="N",
            help=f"By default one a core, up to {MOST_PROCESSES}. Windows and macOS run one.",
        )
        add_document_options(parser)
        parser.set_defaults(collection=None)

    def handle(self, **options: Any) -> None:
        host, paths, processes = options["host"], options["paths"], options["processes"]
        if processes < 1:
            raise CommandError("--processes must be 1 or more.")
        # Before a long import, so that a port in use is told at once.
        with _bind(host, options["port"]) as listener:
            if paths:
                if options["collection"] is None:
                    options["collection"] = DEFAULT_COLLECTION
                    options["spares_private"] = not options["private"]
                report = import_with_bar(self, paths, options)
                print_report(self, report)
                if report.failures and not any(result.document for result in report.files):
                    raise CommandError("Nothing could be imported.")
            elif is_store_empty():
                load_sample()
                self.stdout.write(
                    "Loaded the made-up sample. `serve FOLDER` imports your own files."
                )
            purge_expired()
            self._ensure_admin()
            address, port = listener.getsockname()[:2]
            if not ipaddress.ip_address(address).is_loopback:
                self._open_to_others()
            if not os.environ.get("DODI_ALLOWED_HOSTS"):
                settings.ALLOWED_HOSTS.append(host)
            with warmed_up():
                listener.listen(1024)
                home = reverse("home")
                shown = f"[{host}]" if ":" in host else host
                self.stdout.write(f"Data: {settings.DATA_DIR}")
                self.stdout.write(
                    f"Dodi is serving at http://{shown}:{port}{home} (Ctrl+C stops it)."
                )
                self.stdout.flush()
                run_in_processes(lambda: web_server.serve(listener), processes)

    def _ensure_admin(self) -> None:
        if User.objects.exists():
            return
        password = secrets.token_urlsafe(12)
        User.objects.create_superuser("admin", password=password)
        self.stdout.write(f"Admin account, shown only once. Username: admin  Password: {password}")

    def _open_to_others(self) -> None:
        if not os.environ.get("DODI_ALLOWED_HOSTS"):
            settings.ALLOWED_HOSTS.append("*")
        public = Collection.objects.filter(is_public=True).values_list("name", flat=True)
        listed = ", ".join(public) or "none"
        self.stdout.write(f"Other machines can connect. Public collections, open to all: {listed}.")


def _bind(host: str, port: int) -> socket.socket:
    """Bound but not yet listening, so that an early client is refused instead of left waiting."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, OverflowError) as error:
        listener.close()
        raise CommandError(f"Cannot serve on {host}:{port}: {error}. Try --port.") from error
    return listener
