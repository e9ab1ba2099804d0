"""Temporary folders that do not pile up when their process is killed.

Each has a lock file beside it, which the system unlocks however the process ends.
"""

import os
import pickle
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import gettempdir
from typing import Any

from filelock import FileLock

PREFIX = "dodi-scratch-"


@contextmanager
def scratch_folder() -> Iterator[str]:
    """Like `TemporaryDirectory`. It first removes the folders of processes that have died."""
    _remove_abandoned()
    folder = Path(gettempdir(), PREFIX + secrets.token_hex(12))
    with _owning(folder):
        folder.mkdir(mode=0o700)
        yield str(folder)


@contextmanager
def _owning(folder: Path) -> Iterator[None]:
    """Raises an OSError if a live process owns the folder, and else removes it afterwards."""
    lock = folder.with_suffix(".lock")
    with FileLock(lock, timeout=0):
        try:
            yield
        finally:
            shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):
        lock.unlink()


def _remove_abandoned() -> None:
    for folder in Path(gettempdir()).glob(PREFIX + "?" * 24):
        with suppress(OSError):
            if os.name == "nt" or folder.lstat().st_uid == os.getuid():
                with _owning(folder):
                    pass


def read_spool(path: Path) -> Iterator[Any]:
    """What this program pickled into a scratch file, one after another."""
    with path.open("rb") as file:
        while file.peek(1):
            yield pickle.load(file)
