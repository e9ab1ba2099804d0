"""Decoded arrays that a process keeps, within a memory limit.

A key names immutable content by its generation, so nothing is ever invalidated; it only ages out.
"""

import mmap
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np
from django.conf import settings

T = TypeVar("T")
ENTRY_BYTES = 400
# The system shares a mapped file's pages, and drops them at need. This keeps the maps few.
MAPPED_SHARE = 32


def is_mapped(array: Any) -> bool:
    while isinstance(array, np.ndarray):
        array = array.base
    return isinstance(getattr(array, "obj", array), mmap.mmap)


def weigh(value: Any, seen: set[int]) -> int:
    """Roughly the bytes that a value holds. An array counts once."""
    if isinstance(value, np.ndarray):
        if id(value) in seen or not value.size:
            return 0
        seen.add(id(value))
        return value.nbytes // (MAPPED_SHARE if is_mapped(value) else 1) + 112
    if isinstance(value, str | bytes):
        return len(value) + 56
    if isinstance(value, dict):
        return weigh(list(value), seen) + weigh(list(value.values()), seen)
    if isinstance(value, list) and len(value) > 64:
        sample = value[:: len(value) // 32]
        return weigh(tuple(sample), seen) * len(value) // len(sample)
    if isinstance(value, list | tuple):
        return sum([weigh(part, seen) for part in value]) + 8 * len(value)
    return weigh(tuple(vars(value).values()), seen) if hasattr(value, "__dict__") else 32


class Cache:
    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()
        self._makers: WeakValueDictionary[Hashable, threading.RLock] = WeakValueDictionary()

    @property
    def size(self) -> int:
        return self._bytes

    def find(self, key: Hashable) -> Any:
        with self._lock:
            entry = self._entries.get(key)
            if entry is None:
                return None
            self._entries.move_to_end(key)
            return entry[0]

    def keep(self, key: Hashable, value: T) -> T:
        size = weigh(value, set()) + ENTRY_BYTES
        with self._lock:
            self._bytes += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (value, size)
            while self._bytes > settings.DODI_CACHE_MB * 2**20 and len(self._entries) > 1:
                self._bytes -= self._entries.popitem(last=False)[1][1]
        return value

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        found = self.find(key)
        return self.keep(key, make()) if found is None else found

    def latest(self, key: Hashable, generation: Hashable, make: Callable[[], T]) -> T:
        """Like `get`, for large values: a new generation replaces the old one at once."""
        found = self.find(key)
        if found is not None and found[0] == generation:
            return found[1]
        with self._lock:
            turn = self._makers.setdefault(key, threading.RLock())
        # One thread makes it while the others wait, instead of each making its own.
        with turn:
            found = self.find(key)
            if found is None or found[0] != generation:
                found = self.keep(key, (generation, make()))
        return found[1]

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._bytes = 0


cache = Cache()
