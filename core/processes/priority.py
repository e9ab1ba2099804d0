"""Lets the system run quick requests before slow ones, in whichever process they are.

Only Linux gives a thread a priority of its own, and it cannot be raised again. So a thread steps
back only if its server can replace it.
"""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

# A tenth of a busy core. With less, slow work could not finish beside an import.
NICENESS = 10


class _Thread(threading.local):
    replace: Callable[[], bool] | None = None
    has_stepped_back = False


_thread = _Thread()


def let_step_back(replace: Callable[[], bool]) -> None:
    """`replace` may refuse. It comes first, since a thread takes its starter's priority."""
    _thread.replace = replace if sys.platform == "linux" else None


def step_back() -> None:
    if _thread.replace and not _thread.has_stepped_back and _thread.replace():
        _thread.has_stepped_back, thread = True, threading.get_native_id()
        with suppress(OSError):
            os.setpriority(
                os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + NICENESS
            )


def has_stepped_back() -> bool:
    return _thread.has_stepped_back
