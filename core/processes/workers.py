"""Runs jobs on every core, in order, with only a few results waiting at a time."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, Self, TypeVar

import django

T = TypeVar("T")
# The one process that writes to the database keeps up with about this many.
MOST_WORKERS = 8


def core_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


def worker_count() -> int:
    return int(os.environ.get("DODI_IMPORT_WORKERS") or min(core_count(), MOST_WORKERS))


class Workers:
    """Works in this process until `start` is called, since starting costs about a second."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def start(self) -> None:
        if self._pool is None:
            # Not forked: a child must not share the parent's database connection or locks.
            context = multiprocessing.get_context("spawn")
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


def _set_up() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    django.setup()
    collect_less()


def collect_less() -> None:
    """The work makes millions of small objects and no cycles: to collect often only costs time."""
    gc.freeze()
    gc.set_threshold(200_000)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
