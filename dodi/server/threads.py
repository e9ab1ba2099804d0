"""The threads of a server process."""

import logging
import threading
from collections import deque
from queue import SimpleQueue
from typing import Any

from django.db import connections

from core.processes.priority import has_stepped_back, let_step_back

FINISH_SECONDS = 5

logger = logging.getLogger(__name__)


class Threads:
    """A dispatcher for waitress that gives a request to the thread that was busy last.

    Its own takes them in turn, so that each holds a database connection, with a cold cache.
    """

    def __init__(self, most: int) -> None:
        """As many again may have stepped back, to end with their requests."""
        self._most = most
        self._started = self._stepped_back = 0
        self._idle: list[SimpleQueue[Any]] = []
        self._waiting: deque[Any] = deque()
        self._changed = threading.Condition()

    def add_task(self, task: Any) -> None:
        with self._changed:
            if self._idle:
                self._idle.pop().put(task)
            # A thread adds its client's next request itself, and would pass on its priority.
            elif self._started < self._most and not has_stepped_back():
                self._start(task)
                self._started += 1
            else:
                self._waiting.append(task)

    def _start(self, task: Any = None) -> None:
        threading.Thread(target=self._work, args=(task,), daemon=True).start()

    def _replace(self) -> bool:
        with self._changed:
            if has_room := self._stepped_back < self._most:
                self._start()
                self._stepped_back += 1
            return has_room

    def _work(self, task: Any) -> None:
        inbox: SimpleQueue[Any] = SimpleQueue()
        let_step_back(self._replace)
        while not has_stepped_back():
            try:
                (task or self._next(inbox)).service()
            except BaseException:
                logger.exception("A request failed outside Django")
            task = None
        try:
            connections.close_all()
        finally:
            with self._changed:
                self._stepped_back -= 1
                self._changed.notify_all()

    def _next(self, inbox: SimpleQueue[Any]) -> Any:
        with self._changed:
            if self._waiting:
                return self._waiting.popleft()
            self._idle.append(inbox)
            self._changed.notify_all()
        return inbox.get()

    def shutdown(self) -> None:
        def is_quiet() -> bool:
            return len(self._idle) == self._started and not self._stepped_back

        with self._changed:
            self._changed.wait_for(is_quiet, FINISH_SECONDS)
