"""Queries through HTTP, against `dodi serve` on loopback."""

import http.client
import subprocess
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from itertools import cycle, islice
from statistics import median, quantiles
from typing import Any
from urllib.parse import quote

from benchmarks import workloads
from benchmarks.processes import Store, own_bytes, peak_megabytes
from tests.postgresql import free_port

CLIENTS, ROUNDS = 8, 10
SEARCHES, PAUSE_SECONDS = 200, 0.05
ADDRESSES = [
    *(
        f"/api/v1/search/?q={quote(query)}"
        for query in [*workloads.KEYWORDS, f'"{workloads.PHRASE}"']
    ),
    *(f"/api/v1/xpath/?q={quote(expression)}" for expression in workloads.XPATHS),
]


@contextmanager
def running_server(store: Store, *options: Any, **variables: str) -> Iterator[tuple[int, int]]:
    """Its port and its process id."""
    port = free_port()
    server = store.start(
        *("dodi", "serve", "--port", port, *options),
        variables=variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    try:
        if not any(b"is serving" in line for line in server.stdout or ()):
            raise RuntimeError("The server did not start.")
        yield port, server.pid
    finally:
        server.terminate()
        server.communicate()


def measure_serving(store: Store) -> dict[str, float]:
    start = time.perf_counter()
    with running_server(store) as (port, pid), peak_megabytes(pid, own_bytes) as peak:
        _client(port, ADDRESSES[:1])
        cold = time.perf_counter() - start
        _client(port, ADDRESSES * 2)
        alone = _client(port, ADDRESSES * ROUNDS)
        start = time.perf_counter()
        with ThreadPoolExecutor(CLIENTS) as pool:
            each = pool.map(_client, [port] * CLIENTS, [ADDRESSES * ROUNDS] * CLIENTS)
            times = [one for some in each for one in some]
        seconds = time.perf_counter() - start
    return {
        "cold": cold,
        "alone": median(alone),
        "median": median(times),
        "p95": quantiles(times, n=20)[-1],
        "per second": len(times) / seconds,
        "peak": max(peak),
    }


def measure_beside_slow_requests(store: Store) -> dict[str, float]:
    """A search's 95th percentile, while each of eight clients repeats a slow request."""
    done = threading.Event()
    with ThreadPoolExecutor(CLIENTS) as pool, running_server(store) as (port, _pid):
        _percentile_of_searches(port)
        idle = _percentile_of_searches(port)
        routes = islice(cycle(workloads.SLOW_ROUTES), CLIENTS)
        slow = [pool.submit(_repeat, port, route, done) for route in routes]
        try:
            time.sleep(2)
            loaded = _percentile_of_searches(port)
        finally:
            done.set()
    for client in slow:
        client.result()
    return {"idle": idle, "loaded": loaded}


def _percentile_of_searches(port: int) -> float:
    """Each on a new connection, so that they reach every process."""
    times = []
    for query in islice(cycle(workloads.KEYWORDS), SEARCHES):
        times += _client(port, [f"/api/v1/search/?q={quote(query)}"])
        time.sleep(PAUSE_SECONDS)
    return quantiles(times, n=20)[-1]


def _repeat(port: int, route: str, done: threading.Event) -> None:
    while not done.is_set():
        try:
            with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=300)) as connection:
                connection.request("GET", f"/api/v1/{quote(route, '/?&=')}")
                response = connection.getresponse()
                response.read()
        except (OSError, http.client.HTTPException):
            if not done.is_set():
                raise
        else:
            if response.status not in (200, 422, 429):
                raise RuntimeError(f"{route} gave {response.status}.")


def _client(port: int, addresses: list[str]) -> list[float]:
    connection, times = http.client.HTTPConnection("127.0.0.1", port, timeout=120), []
    for address in addresses:
        start = time.perf_counter()
        connection.request("GET", address)
        response = connection.getresponse()
        if not response.read() or response.status != 200:
            raise RuntimeError(f"{address} gave {response.status}.")
        times.append((time.perf_counter() - start) * 1000)
    connection.close()
    return times
