"""The threads of a server process."""

import logging
import threading
from collections import deque
from queue import SimpleQueue
from typing import Any

FINISH_SECONDS = 5

logger = logging.getLogger(__name__)


class Threads:
    """A dispatcher for waitress that gives a request to the thread that was busy last.

    Its own takes them in turn, so that each holds a database connection, with a cold cache.
    """

    def __init__(self, most: int) -> None:
        self._most = most
        self._started = 0
        self._idle: list[SimpleQueue[Any]] = []
        self._waiting: deque[Any] = deque()
        self._changed = threading.Condition()

    def add_task(self, task: Any) -> None:
        with self._changed:
            if self._idle:
                self._idle.pop().put(task)
            elif self._started < self._most:
                self._started += 1
                threading.Thread(target=self._work, args=(task,), daemon=True).start()
            else:
                self._waiting.append(task)

    def _work(self, task: Any) -> None:
        inbox: SimpleQueue[Any] = SimpleQueue()
        while True:
            try:
                task.service()
            except BaseException:
                logger.exception("A request failed outside Django")
            with self._changed:
                if self._waiting:
                    inbox.put(self._waiting.popleft())
                else:
                    self._idle.append(inbox)
                    self._changed.notify_all()
            task = inbox.get()

    def shutdown(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: len(self._idle) == self._started, FINISH_SECONDS)
