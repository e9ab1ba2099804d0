"""Keeps the threads of a process from fighting over the interpreter.

A search makes hundreds of NumPy calls, and at each of them Python may switch threads. So quick
requests cost less one after another than all at once, as long as none of them is waiting.
"""

import threading
import time

TURN_SECONDS = 0.02
_LOOK_SECONDS = 0.002


class Turns:
    def __init__(self) -> None:
        self._line = threading.Lock()
        self._last: tuple[threading.Event, float] | None = None

    def wait(self, ended: threading.Event) -> None:
        """Until the turn before ends, runs out, or leaves the processor idle, as a wait for the
        database does. The caller's own turn lasts until it sets `ended`."""
        with self._line:
            if self._last:
                _wait_while_working(*self._last)
            self._last = ended, time.monotonic() + TURN_SECONDS


def _wait_while_working(ended: threading.Event, deadline: float) -> None:
    while time.monotonic() < deadline:
        used = time.process_time()
        if ended.wait(_LOOK_SECONDS) or time.process_time() - used < _LOOK_SECONDS / 2:
            return
