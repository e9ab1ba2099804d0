"""View files: named arrays, written once to the cache folder and mapped by every process.

The database stays the truth. A file that is missing, damaged or someone else's is made again, and
arrays that cannot be written are used from memory.
"""

import json
import logging
import math
import mmap
import os
import secrets
import stat
import struct
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from string import digits
from typing import Any, NamedTuple
from weakref import WeakSet

import numpy as np
import psutil
from django.conf import settings
from numpy.typing import NDArray

from core import limits

Arrays = dict[str, NDArray[Any]]

_MAGIC = b"DodiView"
# The magic, the checksum of all that follows, and the length of the directory.
_HEADER = struct.Struct("<8sII")
_ALIGNMENT = 64
_ABANDONED_SECONDS = 600

_POPULATE_READ = 22  # Linux has it since 5.14.
_maps: WeakSet[mmap.mmap] = WeakSet()
_reading_since: ContextVar[float | None] = ContextVar("reading_since", default=None)
logger = logging.getLogger(__name__)


class ViewFile(NamedTuple):
    """`source` and `kind` are made of letters, digits and hyphens."""

    source: str  # What it is derived from. `forget` removes all the files of a source.
    kind: str  # With a number that is raised when the arrays change their meaning.
    generation: int

    @property
    def path(self) -> Path:
        return _folder() / f"{self.source}.{self.kind}.{self.generation}.view"


def mapped(file: ViewFile, make: Callable[[], Arrays]) -> Arrays:
    """Reads all of the file to check it, so keep the result. Its arrays are read-only."""
    found = read(file)
    return write(file, make()) if found is None else found


def newest(source: str, kind: str) -> ViewFile | None:
    """The generation that was written last, from which a later one can be derived."""
    for path, _status in reversed(_files(f"{source}.{kind}.*.view")):
        if (generation := path.name.split(".")[2]).isdecimal():
            return ViewFile(source, kind, int(generation))
    return None


def read(file: ViewFile) -> Arrays | None:
    try:
        if not _is_private(file.path.lstat()):
            return None
        with file.path.open("rb") as opened:
            content = mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ)
        magic, checksum, length = _HEADER.unpack_from(content)
        if magic != _MAGIC or zlib.crc32(memoryview(content)[_HEADER.size :]) != checksum:
            return None
        at = _HEADER.size + length
        name, directory = json.loads(content[_HEADER.size : at])
        if name != file.path.name:
            return None
        arrays = {}
        for key, dtype, shape in directory:
            at += -at % _ALIGNMENT
            arrays[key] = np.frombuffer(content, dtype, math.prod(shape), at).reshape(shape)
            at += arrays[key].nbytes
    except (OSError, ValueError, struct.error):
        return None
    _maps.add(content)
    with suppress(OSError):
        os.utime(file.path)  # The file that was opened longest ago is the first to make room.
    return arrays


def map_in() -> None:
    """For a forked process, which would else wait for each page at its first use."""
    maps = list(_maps) if sys.platform == "linux" else []
    # Only what is sure to be in memory already.
    if sum(map(len, maps)) <= psutil.virtual_memory().available // 2:
        for content in maps:
            with suppress(OSError):
                content.madvise(_POPULATE_READ)


def may_write(source: str, size: int = 1) -> bool:
    """For what is not worth making if it must stay in memory."""
    return size <= limits.VIEW_FILES_BYTES and not _is_forgotten(source)


def write(file: ViewFile, arrays: Arrays) -> Arrays:
    """Replaces the other generations. Gives the mapped arrays, or failing that the same ones."""
    size = sum(array.nbytes for array in arrays.values())
    if not may_write(file.source, size):
        return arrays
    draft = file.path.with_suffix(f".{secrets.token_hex(8)}.draft")
    try:
        _folder().mkdir(mode=0o700, exist_ok=True)
        _make_room(file, size)
        with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as opened:
            opened.seek(_HEADER.size)
            directory = [(key, array.dtype.str, array.shape) for key, array in arrays.items()]
            listed, checksum = json.dumps([file.path.name, directory]).encode(), 0
            for chunk in _chunks(listed, arrays):
                opened.write(chunk)
                checksum = zlib.crc32(chunk, checksum)
            opened.seek(0)
            opened.write(_HEADER.pack(_MAGIC, checksum, len(listed)))
        draft.replace(file.path)
    except OSError as error:
        logger.warning("A view file could not be written, which costs only time: %s", error)
        _remove(draft)
        return arrays
    if _is_forgotten(file.source):
        _remove(file.path)
    return read(file) or arrays


def forget(source: str) -> None:
    """Call it once the deletion is committed.

    A request that began earlier still sees the text, so for as long as one may last, the source
    gets no new file.
    """
    with suppress(OSError):
        _folder().mkdir(mode=0o700, exist_ok=True)
        (_folder() / f"{source}.forgotten").touch(mode=0o600)
    for path, _status in _files(f"{source}.*.*"):
        _remove(path)


@contextmanager
def newly_read() -> Iterator[None]:
    """Around a new snapshot, which sees nothing that was forgotten before, and so may write."""
    token = _reading_since.set(time.time())
    try:
        yield
    finally:
        _reading_since.reset(token)


def discard(file: ViewFile) -> None:
    _remove(file.path)


def clear() -> None:
    for path, _status in _files("*.view"):
        _remove(path)


def _folder() -> Path:
    return Path(settings.DATA_DIR, "cache")


def _chunks(directory: bytes, arrays: Arrays) -> Iterator[Any]:
    yield directory
    at = _HEADER.size + len(directory)
    for array in arrays.values():
        yield bytes(-at % _ALIGNMENT)
        yield np.ascontiguousarray(array).reshape(-1).view(np.uint8)
        at += -at % _ALIGNMENT + array.nbytes


def _is_private(status: os.stat_result) -> bool:
    is_own = os.name == "nt" or (status.st_uid == os.getuid() and not status.st_mode & 0o077)
    return stat.S_ISREG(status.st_mode) and is_own


def _is_forgotten(source: str) -> bool:
    with suppress(OSError):
        marked = (_folder() / f"{source}.forgotten").stat().st_mtime
        # A file's time may lag the clock's.
        return marked + 1 > (_reading_since.get() or time.time() - limits.REQUEST_SECONDS)
    return False


def _make_room(file: ViewFile, size: int) -> None:
    for path, _status in _files(f"{file.source}.{file.kind.rstrip(digits)}*.view"):
        _remove(path)
    for path, status in _files("*.draft") + _files("*.forgotten"):
        if time.time() - status.st_mtime > max(_ABANDONED_SECONDS, limits.REQUEST_SECONDS):
            _remove(path)
    held = _files("*.view") + _files("*.draft")
    excess = size + sum(status.st_size for _path, status in held) - limits.VIEW_FILES_BYTES
    for path, status in held:
        if excess > 0:
            _remove(path)
            excess -= status.st_size


def _files(pattern: str) -> list[tuple[Path, os.stat_result]]:
    """The oldest first. Another process may remove any of them meanwhile."""
    found = []
    with suppress(OSError):
        for path in _folder().glob(pattern):
            with suppress(OSError):
                found.append((path, path.lstat()))
    return sorted(found, key=lambda one: one[1].st_mtime_ns)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
