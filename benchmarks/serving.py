"""Queries through HTTP, against `dodi serve` on loopback."""

import http.client
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles
from urllib.parse import quote

from benchmarks import workloads
from benchmarks.processes import Store, peak_megabytes
from tests.postgresql import free_port

CLIENTS, ROUNDS = 8, 10
ADDRESSES = [
    *(
        f"/api/v1/search/?q={quote(query)}"
        for query in [*workloads.KEYWORDS, f'"{workloads.PHRASE}"']
    ),
    *(f"/api/v1/xpath/?q={quote(expression)}" for expression in workloads.XPATHS),
]


def measure_serving(store: Store) -> dict[str, float]:
    port = free_port()
    start = time.perf_counter()
    server = store.start(
        "dodi", "serve", "--port", port, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    try:
        with peak_megabytes(server.pid) as peak:
            if not any(b"is serving" in line for line in server.stdout or ()):
                raise RuntimeError("The server did not start.")
            _client(port, ADDRESSES[:1])
            cold = time.perf_counter() - start
            _client(port, ADDRESSES * 2)
            alone = _client(port, ADDRESSES * ROUNDS)
            start = time.perf_counter()
            with ThreadPoolExecutor(CLIENTS) as pool:
                each = pool.map(_client, [port] * CLIENTS, [ADDRESSES * ROUNDS] * CLIENTS)
                times = [one for some in each for one in some]
            seconds = time.perf_counter() - start
    finally:
        server.terminate()
        server.communicate()
    return {
        "cold": cold,
        "alone": median(alone),
        "median": median(times),
        "p95": quantiles(times, n=20)[-1],
        "per second": len(times) / seconds,
        "peak": max(peak),
    }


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
