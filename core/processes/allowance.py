"""What one request may use of its server process: time, memory, and the interpreter.

Work that can be slow calls `pace` between its steps. Outside a request, that does nothing.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.processes.priority import step_back
from core.processes.slow_queue import Queue, Work
from core.processes.turns import Turns

# Work that has used more processor time than this is slow.
QUICK_SECONDS = 0.1
# Slow work pauses for quick requests, but for at most this many times as long as it has run.
MOST_PAUSED = 3
_MEMORY_CHECK_SECONDS = 0.1


class Allowance:
    def __init__(self, may_be_stopped: bool, memory: Callable[[], int]) -> None:
        self.started = time.monotonic()
        self.may_be_stopped = may_be_stopped
        self.place: Work | None = None
        self.queued = 0.0
        self.is_out_of_the_way = threading.Event()
        self._memory = memory
        self._first_step: float | None = None
        self._paused = self._memory_checked = 0.0
        self._memory_before = 0

    def pace(self, work: Work, is_slow: bool) -> None:
        # From the first step: to decode a cold index before it does not make a query slow.
        if self._first_step is None:
            self._first_step = time.thread_time()
        if not (self.place or is_slow) and time.monotonic() - self.started < QUICK_SECONDS:
            return  # Without asking for the thread's time, which takes a system call.
        used = time.thread_time() - self._first_step
        if self.place is None:
            if not is_slow and used < QUICK_SECONDS:
                return
            self._take_place(work)
        self.check_time()
        self._check_memory()
        if self._paused < MOST_PAUSED * used:
            self._give_way()

    def check_time(self) -> None:
        if self.may_be_stopped and time.monotonic() - self.started > limits.REQUEST_SECONDS:
            self.may_be_stopped = False  # The page that says so may need the database.
            raise LimitError(_("Stopped at the time limit of %g s.") % limits.REQUEST_SECONDS)

    def _take_place(self, work: Work) -> None:
        self.is_out_of_the_way.set()
        start = time.monotonic()
        _queue.enter(work)
        self.place, self.queued = work, time.monotonic() - start
        if self.may_be_stopped:  # A write may hold a lock that others wait for.
            step_back()
        self._memory_before, self._memory_checked = self._memory(), time.monotonic()

    def _check_memory(self) -> None:
        if time.monotonic() - self._memory_checked < _MEMORY_CHECK_SECONDS:
            return
        self._memory_checked = time.monotonic()
        if self._memory() - self._memory_before > limits.MEMORY_BYTES:
            cause = _("Stopped at the memory limit of %d MB.")
            raise LimitError(cause % (limits.MEMORY_BYTES // limits.MB))

    def _give_way(self) -> None:
        """A search lets go of the interpreter hundreds of times, and would wait for it at each."""
        start = time.monotonic()
        for other in _running.copy():
            # One that is older may be waiting for the database, and gains nothing by a pause.
            left = other.started + QUICK_SECONDS - time.monotonic()
            if left > 0:
                other.is_out_of_the_way.wait(left)
        self._paused += time.monotonic() - start


_queue, _turns = Queue(), Turns()
_running: set[Allowance] = set()
_current: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def allowance(may_be_stopped: bool, memory: Callable[[], int]) -> Iterator[None]:
    """For the length of a request. `memory` gives the bytes whose growth counts against it."""
    given = Allowance(may_be_stopped, memory)
    token = _current.set(given)
    _running.add(given)
    try:
        _turns.wait(given.is_out_of_the_way)
        yield
    finally:
        _running.discard(given)
        _current.reset(token)
        given.is_out_of_the_way.set()
        if given.place:
            _queue.leave(given.place)


def pace(work: Work, is_slow: bool = False) -> None:
    """Once the work is slow, it waits for a place and keeps it to the end of its request.

    Raises BusyError if there is none to be had, and LimitError past the time or the memory.
    """
    if given := _current.get():
        given.pace(work, is_slow)


def check_time() -> None:
    """Never waits, so it is safe under a lock."""
    if given := _current.get():
        given.check_time()


def is_request() -> bool:
    return _current.get() is not None


def working_clock() -> float:
    """Like `time.monotonic`, but it stands still while the request is in the queue."""
    given = _current.get()
    return time.monotonic() - (given.queued if given else 0)
