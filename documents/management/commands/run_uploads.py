import time
from contextlib import suppress
from typing import Any

from core.commands.base import DodiCommand
from documents.uploads.runner import PAUSE_SECONDS, empty_queue


class Command(DodiCommand):
    help = "Imports uploads as they arrive, for servers that run with DODI_RUN_UPLOADS=0."

    def handle(self, **options: Any) -> None:
        self.stderr.write("Waiting for uploads (Ctrl+C stops it).", style_func=str)
        with suppress(KeyboardInterrupt):
            while True:
                empty_queue()
                time.sleep(PAUSE_SECONDS)
