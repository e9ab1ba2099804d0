"""Runs a function in a worker process that is killed when it takes too long or too much memory.

A thread cannot be stopped inside libxml2, so XSLT and XPath written by users are evaluated here.
This bounds resources only: the worker has the same rights as the server.
"""

import atexit
import faulthandler
import os
import pickle
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import django
import psutil
from django.utils import translation
from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.processes.allowance import pace
from core.processes.priority import NICENESS
from core.processes.slow_queue import Work

Result = TypeVar("Result")

MEMORY = limits.MEMORY_BYTES
_WATCH_SECONDS = 0.02
_START_SECONDS = 120
_MOST_WORKERS = len(Work) * limits.SLOW_REQUESTS


def run_limited(
    function: Callable[..., Result],
    *arguments: Any,
    seconds: float,
    memory: int = MEMORY,
    work: Work = Work.OUTPUT,
    kind: str = "",
) -> Result:
    """Returns or raises what `function(*arguments)` does, or else raises LimitError.

    The function, its arguments and its outcome must be picklable. Waiting for a free worker and
    starting one do not count towards `seconds`. A worker serves calls of one `kind`, so those may
    change its process for good.
    """
    pace(work, is_slow=True)
    request = pickle.dumps((function, arguments))
    with _pool.places:
        worker = _pool.take(kind)
        try:
            has_failed, outcome = worker.call(request, seconds, memory)
        except BaseException:
            worker.stop()
            raise
        # A process keeps the memory that it once used, which would count against the next call.
        if worker.is_alive() and worker.memory() < memory // 2:
            _pool.idle[kind].append(worker)
        else:
            worker.stop()
    if has_failed:
        raise outcome
    return outcome


class _Worker:
    def __init__(self) -> None:
        self._process = psutil.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            # Ctrl-C is for the server, whose exit ends its workers.
            start_new_session=True,
        )
        self._complaint = ""
        self.call(pickle.dumps((int, ())), _START_SECONDS, MEMORY)

    def call(self, request: bytes, seconds: float, memory: int) -> tuple[bool, Any]:
        finished = threading.Event()
        watcher = threading.Thread(
            target=self._watch, args=(finished, seconds, memory), daemon=True
        )
        watcher.start()
        try:
            pickle.dump((request, seconds, translation.get_language()), self._process.stdin)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            causes = {
                "time": _("Stopped at the time limit of %g s.") % seconds,
                "memory": _("Stopped at the memory limit of %d MB.") % (memory // limits.MB),
                "": _("The process that did the work ended unexpectedly."),
            }
            raise LimitError(causes[self._complaint]) from None
        finally:
            finished.set()
            watcher.join()

    def _watch(self, finished: threading.Event, seconds: float, memory: int) -> None:
        deadline = time.monotonic() + seconds
        while not finished.wait(_WATCH_SECONDS):
            is_late = time.monotonic() > deadline
            if is_late or self.memory() > memory:
                self._complaint = "time" if is_late else "memory"
                self._kill()
                return

    def _family(self) -> list[psutil.Process]:
        # On Windows, a virtual environment's python.exe starts the real one as its child.
        return [*(self._process.children() if os.name == "nt" else []), self._process]

    def memory(self) -> int:
        with suppress(psutil.Error):
            return sum(process.memory_info().rss for process in self._family())
        return 0

    def is_alive(self) -> bool:
        return not self._complaint and self._process.poll() is None

    def _kill(self) -> None:
        with suppress(psutil.Error):
            for process in self._family():
                process.kill()

    def stop(self) -> None:
        self._kill()
        with suppress(OSError):
            self._process.stdin.close()
        self._process.stdout.close()
        self._process.wait()


class _Pool:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.places = threading.Semaphore(_MOST_WORKERS)
        self.idle: dict[str, list[_Worker]] = defaultdict(list)

    def take(self, kind: str) -> _Worker:
        with suppress(IndexError):
            while not (worker := self.idle[kind].pop()).is_alive():
                worker.stop()
            return worker
        return _Worker()

    def close(self) -> None:
        for workers in self.idle.values():
            while workers:
                workers.pop().stop()


_pool = _Pool()
atexit.register(_pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.forget)


def _serve() -> None:
    # Whatever the function prints must stay out of the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    django.setup()
    if hasattr(os, "nice"):
        # The server's quick requests come first. The thread that started it may have stepped back.
        os.nice(max(NICENESS - os.nice(0), 0))
    while True:
        try:
            request, seconds, language = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        # Ends this process even if the server that should have done so is gone.
        faulthandler.dump_traceback_later(seconds + 5, exit=True)
        try:
            function, arguments = pickle.loads(request)
            with translation.override(language):
                answer = pickle.dumps((False, function(*arguments)))
        except Exception as error:
            answer = _pickle_error(error)
        faulthandler.cancel_dump_traceback_later()
        answers.write(answer)
        answers.flush()


def _pickle_error(error: Exception) -> bytes:
    try:
        answer = pickle.dumps((True, error))
        pickle.loads(answer)
    except Exception:  # lxml's errors hold a log that cannot be pickled.
        return pickle.dumps((True, RuntimeError(repr(error))))
    return answer


if __name__ == "__main__":
    _serve()
