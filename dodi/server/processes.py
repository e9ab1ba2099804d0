"""Runs a server in several forked processes, which end with their parent however that ends."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

import psutil

from core.processes.workers import CAN_FORK

RESTART_SECONDS = 1

logger = logging.getLogger(__name__)


def run_in_processes(serve: Callable[[], None], count: int) -> None:
    """Returns after Ctrl+C or SIGTERM. `serve` must return or raise at a KeyboardInterrupt.

    Call it with no other thread running and no database connection open.
    """
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if count == 1 or not CAN_FORK:
        with suppress(KeyboardInterrupt):
            serve()
        _end_helpers()
        return
    # Only the parent can write to it, so a child's read returns when the parent lets go or dies.
    lifeline, held = os.pipe()
    children: set[int] = set()
    try:
        while True:
            while len(children) < count:
                if not (child := os.fork()):
                    os.close(held)
                    _live(serve, lifeline)
                children.add(child)
            child, status = os.wait()
            if child in children:
                children.remove(child)
                code = os.waitstatus_to_exitcode(status)
                logger.error(
                    "Server process %d ended with status %d. Starting another.", child, code
                )
                time.sleep(RESTART_SECONDS)
    except KeyboardInterrupt:
        pass
    finally:
        os.close(held)
        with suppress(KeyboardInterrupt, ChildProcessError):
            for child in children:
                os.waitpid(child, 0)


def _live(serve: Callable[[], None], lifeline: int) -> NoReturn:
    def end_with_parent() -> None:
        os.read(lifeline, 1)
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)

    status = 0
    try:
        # Ctrl+C reaches every process of the terminal, and is the parent's to pass on.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=end_with_parent, daemon=True).start()
        serve()
    except KeyboardInterrupt:
        pass
    except Exception:
        logger.exception("A server process failed")
        status = 1
    finally:
        try:
            _end_helpers()
        finally:
            os._exit(status)  # What is below on the stack is the parent's to finish.


def _end_helpers() -> None:
    """A sandbox that is still at work would go on to its time limit."""
    for helper in psutil.Process().children():
        with suppress(psutil.Error):
            helper.terminate()
