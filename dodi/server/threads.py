"""Keeps the threads of a server process from costing each other time and memory."""

import ctypes
import platform
import threading
import time

from django.http import HttpRequest, HttpResponseBase

from dodi.server.middleware import Handler

TURN_SECONDS = 0.05
_M_ARENA_MAX = -8


class TakeTurns:
    """Runs one request at a time, unless it takes longer than its turn.

    A search makes hundreds of NumPy calls, and at each of them Python may switch threads. Quick
    requests are answered sooner one after another than all at once.
    """

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self._line = threading.Lock()
        self._running: tuple[threading.Event, float] | None = None

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        done = threading.Event()
        with self._line:
            if self._running:
                earlier, deadline = self._running
                earlier.wait(deadline - time.monotonic())
            self._running = done, time.monotonic() + TURN_SECONDS
        try:
            return self.get_response(request)
        finally:
            done.set()


def share_one_heap() -> None:
    """glibc gives each thread a heap, and what the cache frees in one is no use to the others."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
