"""The places for slow work in one server process, and the queue for them."""

import threading
from collections import Counter
from enum import Enum

from django.utils.translation import gettext as _

from core import limits

RETRY_SECONDS = 5


class Work(Enum):
    """Each kind has its own places, so that slow queries do not hold up the reader."""

    QUERY = 1
    OUTPUT = 2


class BusyError(Exception):
    """No `InputError`: the same request may succeed later, and no view should explain it away."""

    seconds = RETRY_SECONDS

    def __init__(self) -> None:
        cause = _("The server is busy with slow requests. Try again in %d seconds.")
        super().__init__(cause % self.seconds)


class Queue:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._running: Counter[Work] = Counter()
        self._waiting: list[tuple[Work, object]] = []

    def enter(self, work: Work) -> None:
        """First come, first served. Raises BusyError if the queue is full or the wait too long."""
        ticket = work, object()

        def is_next() -> bool:
            first = next((one for one in self._waiting if one[0] == work), ticket)
            return first is ticket and self._running[work] < limits.SLOW_REQUESTS

        with self._changed:
            if not is_next() and len(self._waiting) >= limits.WAITING_REQUESTS:
                raise BusyError
            self._waiting.append(ticket)
            try:
                if not self._changed.wait_for(is_next, limits.WAITING_SECONDS):
                    raise BusyError
                self._running[work] += 1
            finally:
                self._waiting.remove(ticket)
                self._changed.notify_all()

    def leave(self, work: Work) -> None:
        with self._changed:
            self._running[work] -= 1
            self._changed.notify_all()


def most_threads() -> int:
    """How many of a server's threads slow work can hold."""
    return len(Work) * limits.SLOW_REQUESTS + limits.WAITING_REQUESTS
