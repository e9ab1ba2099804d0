"""What each setting of the garbage collector and of the allocator buys, in a fresh process."""

import gc
import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from unittest.mock import patch

import psutil
from django.core.management import call_command

from benchmarks import workloads
from benchmarks.processes import MB
from core.cache import cache
from core.processes.memory import collect_less, keep_freed_memory, share_one_heap
from documents.access.rules import Access
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from thesaurus.exchange.importer import import_thesaurus

THREADS = 8


def _processor_seconds(work: Callable[[], object]) -> dict[str, float]:
    """The collector's own part is timed too, since the whole drifts by more than that."""
    marks: list[float] = []
    gc.callbacks.append(lambda _phase, _facts: marks.append(time.thread_time()))
    start = time.process_time()
    work()
    return {"all": time.process_time() - start, "collecting": sum(marks[1::2]) - sum(marks[::2])}


def measure_documents(folder: str, is_tuned: bool) -> dict[str, float]:
    """A worker's work, in this process."""
    if is_tuned:
        collect_less()
        keep_freed_memory()
    with Path(os.devnull).open("w") as quiet, patch("core.processes.workers.Workers.start"):
        return _processor_seconds(lambda: call_command("import_documents", folder, stdout=quiet))


def measure_thesaurus(path: str, is_tuned: bool) -> dict[str, float]:
    with nullcontext() if is_tuned else patch("gc.set_threshold"):
        return _processor_seconds(lambda: import_thesaurus(path))


def measure_heap(is_tuned: bool) -> float:
    """The resident size after each thread has decoded the index once, as it may after an edit."""
    if is_tuned:
        share_one_heap()
    for thread in [ThreadPoolExecutor(1) for _ in range(THREADS)]:
        cache.clear()
        for query in workloads.KEYWORDS:
            thread.submit(search, SearchParameters.read({"q": query}), Access.everything()).result()
    return psutil.Process().memory_info().rss / MB
