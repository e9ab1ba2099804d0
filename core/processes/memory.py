"""Settings of the collector and glibc's allocator. `benchmarks/tuning.py` shows what each buys."""

import ctypes
import gc
import platform

_M_MXFAST, _M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = 1, -1, -3, -8
_LARGEST_IN_HEAP = 32 * 2**20  # The most that glibc takes.
_MOST_KEPT = 128 * 2**20


def collect_less() -> None:
    """The work makes millions of small objects and no cycles: to collect often only costs time."""
    gc.freeze()
    gc.set_threshold(200_000)


def share_one_heap() -> None:
    """glibc gives each thread a heap, and what the cache frees in one is no use to the others."""
    _set(_M_ARENA_MAX, 1)


def keep_freed_memory() -> None:
    """Else each large array gets fresh pages from the system, at a fault for each page."""
    _set(_M_MMAP_THRESHOLD, _LARGEST_IN_HEAP)
    _set(_M_TRIM_THRESHOLD, _MOST_KEPT)
    # A freed tree's nodes are merged at once, while they are still in the processor's cache.
    _set(_M_MXFAST, 0)


def _set(option: int, value: int) -> None:
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(option, value)
