"""Runs Dodi in processes of its own, and watches their time and memory."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

import psutil

ROOT = Path(__file__).resolve().parents[1]
MB = 10**6


def folder_megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file()) / MB


def resident_bytes(process: psutil.Process) -> int:
    return process.memory_info().rss


def own_bytes(process: psutil.Process) -> int:
    """Without mapped files, which the system shares, and drops when it needs the memory."""
    memory = process.memory_info()
    return memory.rss - memory.shared


@contextmanager
def peak_megabytes(
    pid: int, size: Callable[[psutil.Process], int] = resident_bytes
) -> Iterator[list[float]]:
    """Samples of the resident memory of the process and of each of its children."""
    samples, done = [0.0], threading.Event()

    def watch() -> None:
        while not done.wait(0.1):
            with suppress(psutil.Error):
                parent = psutil.Process(pid)
                family = [parent, *parent.children(recursive=True)]
                samples.append(max(map(size, family)) / MB)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield samples
    finally:
        done.set()
        watcher.join()


@dataclass
class Store:
    folder: Path
    url: str = ""

    def start(
        self, *arguments: Any, variables: dict[str, str] | None = None, **options: Any
    ) -> subprocess.Popen[bytes]:
        environment = os.environ | {
            **(variables or {}),
            "DODI_DATA_DIR": str(self.folder),
            "DATABASE_URL": self.url,
            "DJANGO_SETTINGS_MODULE": "dodi.settings",
            "DODI_LOG_LEVEL": "WARNING",
        }
        command = [sys.executable, "-m", *map(str, arguments)]
        return subprocess.Popen(command, env=environment, cwd=ROOT, **options)

    def command(self, *arguments: Any) -> dict[str, float]:
        """A `dodi` command, from the start of its process to its end."""
        start = time.perf_counter()
        process = self.start("dodi", *arguments, stdout=subprocess.DEVNULL)
        with peak_megabytes(process.pid) as peak:
            if process.wait():
                raise RuntimeError(f"dodi {arguments[0]} failed.")
            seconds = time.perf_counter() - start
        return {"seconds": seconds, "peak": max(peak)}

    def call(self, function: str, *arguments: Any) -> Any:
        """A function of this package, such as `queries.measure_queries`, on this store."""
        given = json.dumps(arguments, default=str)
        process = self.start("benchmarks.child", function, given, stdout=subprocess.PIPE)
        output, _errors = process.communicate()
        if process.returncode:
            raise RuntimeError(f"{function} failed.")
        return json.loads(output)


def medians_in_turn(stores: Sequence[Store], generator: str, count: int) -> list[float]:
    """The stores take turns at giving a time, so that a slow spell falls on all of them alike."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with ExitStack() as running:
        processes = [
            running.enter_context(store.start("benchmarks.child", generator, "[]", **pipes))
            for store in stores
        ]
        rounds = [list(map(_next_time, processes)) for _ in range(count)]
    return list(map(median, zip(*rounds, strict=True)))


def _next_time(process: subprocess.Popen[bytes]) -> float:
    assert process.stdin and process.stdout
    process.stdin.write(b"\n")
    if not (line := process.stdout.readline()):
        raise RuntimeError("A measuring process failed.")
    return float(line)
