"""Runs jobs on every core, in order, with only a few results waiting at a time."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, Self, TypeVar

import django
from django.db import connections

from core.database import is_in_transaction
from core.processes.memory import collect_less, keep_freed_memory

T = TypeVar("T")
# The one process that writes to the database keeps up with about this many.
MOST_WORKERS = 8
# On macOS, system libraries may crash in a forked process.
CAN_FORK = hasattr(os, "fork") and sys.platform != "darwin"


def core_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


def worker_count() -> int:
    return int(os.environ.get("DODI_IMPORT_WORKERS") or min(core_count(), MOST_WORKERS))


class Workers:
    """Works in this process until `start` is called, since starting can cost a second."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def start(self) -> None:
        if self._pool is None:
            context = multiprocessing.get_context("fork" if _ready_to_fork() else "spawn")
            self._pool = ProcessPoolExecutor(worker_count(), context, initializer=_set_up)
            for _ in range(worker_count()):
                self._pool.submit(os.getpid)  # A process starts only when it has work.

    def map(self, function: Callable[..., T], jobs: Iterable[tuple[Any, ...]]) -> Iterator[T]:
        if self._pool is None:
            yield from (function(*job) for job in jobs)
            return
        waiting: deque[Future[T]] = deque()
        for job in jobs:
            waiting.append(self._pool.submit(function, *job))
            if len(waiting) > 2 * worker_count():
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _ready_to_fork() -> bool:
    """A fork saves loading Dodi again, but must share no lock or connection with its parent."""
    used = connections.all(initialized_only=True)
    if not CAN_FORK or threading.active_count() > 1 or any(map(is_in_transaction, used)):
        return False
    connections.close_all()
    return True


def _set_up() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    django.setup()
    collect_less()
    keep_freed_memory()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
