"""What server processes share, and what a small cache costs."""

import http.client
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, closing
from statistics import geometric_mean, median
from urllib.parse import quote

import psutil

from benchmarks import workloads
from benchmarks.processes import MB, Store
from benchmarks.serving import running_server

PROCESSES, ROUNDS = 4, 3


def measure_sharing(store: Store) -> dict[str, float]:
    # To make the files would swell the first server.
    store.command("search", "warm")
    store.command("prepare_index")
    memory = {count: _warm_megabytes(store, count) for count in (1, PROCESSES)}
    files = (store.folder / "cache").glob("*.view")
    views = sum(one.stat().st_size for one in files if ".nodes" not in one.name) / MB
    ample, small = _keyword_times(store, [1024, int(views / 4)])
    figures = {"views": views, "ample": ample, "small": small}
    return figures | {"one": memory[1], "four": memory[PROCESSES]}


def _server(store: Store, processes: int, cache_mb: int = 1024) -> AbstractContextManager:
    return running_server(store, "--processes", processes, DODI_CACHE_MB=str(cache_mb))


def _ask(port: int, query: str) -> float:
    """On a new connection, which any of the processes may take."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        start = time.perf_counter()
        connection.request("GET", f"/api/v1/search/?q={quote(query)}")
        response = connection.getresponse()
        if not response.read() or response.status != 200:
            raise RuntimeError(f"{query} gave {response.status}.")
        return (time.perf_counter() - start) * 1000


def _warm_megabytes(store: Store, processes: int) -> float:
    """The summed PSS, with that of the parent."""
    with _server(store, processes) as (port, pid), ThreadPoolExecutor(2 * processes) as pool:
        queries = list(workloads.KEYWORD_SET) * ROUNDS * processes
        list(pool.map(_ask, [port] * len(queries), queries))
        family = [psutil.Process(pid), *psutil.Process(pid).children()]
        return sum(member.memory_full_info().pss for member in family) / MB


def _keyword_times(store: Store, sizes: list[int]) -> list[float]:
    """With two sizes of the cache, whose servers take turns."""
    with _server(store, 1, sizes[0]) as first, _server(store, 1, sizes[1]) as second:
        rounds = [
            [
                [_ask(port, query) for port, _pid in (first, second)]
                for query in workloads.KEYWORD_SET
            ]
            for _ in range(ROUNDS)
        ]
    return [
        median(geometric_mean(pair[side] for pair in times) for times in rounds) for side in (0, 1)
    ]
