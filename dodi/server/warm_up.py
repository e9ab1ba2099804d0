"""Has XPath's columns ready before they are asked for, without holding up a large site's start."""

import logging
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil
from django.db import connections

from search.xpath.preparation import open_prepared

# Fewer elements than this are decoded by the first query, which hardly notices.
FEW_ELEMENTS = 50_000
# After this long the server starts, and the work goes on behind it.
WAIT_SECONDS = 15
_LOW_PRIORITY = psutil.IDLE_PRIORITY_CLASS if sys.platform == "win32" else 19


@contextmanager
def columns_prepared() -> Iterator[None]:
    """The work has a process of its own, which ends with the block at the latest."""
    if _open() < FEW_ELEMENTS:
        yield
        return
    command = [sys.executable, "-m", "dodi", "prepare_index"]
    helper = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        try:
            helper.wait(WAIT_SECONDS)
        except subprocess.TimeoutExpired:
            with suppress(psutil.Error):
                psutil.Process(helper.pid).nice(_LOW_PRIORITY)
        _open()
        yield
    finally:
        helper.terminate()
        helper.wait()


def _open() -> int:
    try:
        return open_prepared()
    except Exception as error:  # The reader and the admin work without the index.
        logging.getLogger(__name__).warning("XPath was not prepared: %s", error)
        return 0
    finally:
        connections.close_all()
