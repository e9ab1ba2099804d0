"""Has the index ready before it is asked for, without holding up a large site's start."""

import gc
import logging
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import psutil
from django.contrib.auth.models import AnonymousUser
from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from django.urls import reverse

from core.compiled.kernel import load_kernels
from core.database import snapshot
from documents.access.rules import Access
from search.keywords.readiness import prepare_keywords
from search.xpath.preparation import open_prepared, write_prepared_files

# XPath's columns for fewer elements than this are decoded by the first query, which hardly notices.
FEW_ELEMENTS = 50_000
# After this long the server starts, and the work on them goes on behind it.
WAIT_SECONDS = 15
_LOW_PRIORITY = psutil.IDLE_PRIORITY_CLASS if sys.platform == "win32" else 19

logger = logging.getLogger(__name__)


@contextmanager
def warmed_up() -> Iterator[None]:
    """Loads the code and decodes the index once, for all the processes to share.

    Meanwhile another process writes the files that are left. It ends with the block at the latest.
    """
    with ExitStack() as stack:
        helper = stack.enter_context(_helper()) if _open_files() >= FEW_ELEMENTS else None
        reverse("home")
        load_kernels()
        deadline = time.monotonic() + WAIT_SECONDS
        WSGIHandler()  # For its middleware. The application itself starts threads.
        _open_keywords(deadline if helper else 0)
        if helper:
            try:
                helper.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                with suppress(psutil.Error):
                    psutil.Process(helper.pid).nice(_LOW_PRIORITY)
            _open_files()
        connections.close_all()
        gc.freeze()  # Or each process's collector would write to, and so copy, every object's page.
        yield


@contextmanager
def _helper() -> Iterator[subprocess.Popen[bytes]]:
    command = [sys.executable, "-m", "dodi", "prepare_index"]
    helper = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        yield helper
    finally:
        helper.terminate()
        helper.wait()


def _open_keywords(deadline: float) -> None:
    try:
        with snapshot():
            prepare_keywords(Access.everything())
            prepare_keywords(Access.for_user(AnonymousUser()))
        write_prepared_files(deadline)  # The helper begins with XPath's columns.
    except Exception:  # The reader and the admin work without the index.
        logger.exception("The index is unreadable. Run `dodi rebuild_index`.")


def _open_files() -> int:
    """Counts the elements that lack one."""
    try:
        return open_prepared()
    except Exception as error:
        logger.warning("XPath was not prepared: %s", error)
        return 0
