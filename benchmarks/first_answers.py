"""Dodi's side of the query sets, as a user meets it: over HTTP, the first time each is asked."""

import http.client
import json
import time
from collections.abc import Sequence
from contextlib import closing
from statistics import median
from typing import Any
from urllib.parse import urlencode

from benchmarks import workloads
from benchmarks.processes import Store
from benchmarks.serving import running_server

# A query is new to a server only once, so its time is the median over several servers.
ROUNDS = 5
# For each query: milliseconds, and the count.
Answers = dict[str, tuple[float, int]]
_OTHERS = {
    "search": ["axolotl", "octopus arm", '"blood vessel" lumen', "chromatin loop domain", "we"],
    "xpath": [
        "//abstract/p[contains(., 'axolotl')]",
        "//history/date[@date-type='accepted']/day[. > 30]/text()",
        "//subject[.='Ecology']",
        "//app//disp-formula",
    ],
}


def median_answers(runs: Sequence[Answers]) -> dict[str, Any]:
    return {
        query: {"ms": median(run[query][0] for run in runs), "count": count}
        for query, (_ms, count) in runs[0].items()
    }


def measure_first_answers(*stores: Store) -> list[dict[str, Any]]:
    """The stores take turns."""
    rounds = [list(map(ask_a_new_server, stores)) for _ in range(ROUNDS)]
    return list(map(median_answers, zip(*rounds, strict=True)))


def ask_a_new_server(store: Store) -> Answers:
    with (
        running_server(store) as (port, _pid),
        closing(http.client.HTTPConnection("127.0.0.1", port, timeout=600)) as connection,
    ):
        for route, queries in _OTHERS.items():
            for query in queries * 2:
                _ask(connection, route, query)
        sets = {"search": workloads.KEYWORD_SET, "xpath": workloads.XPATH_SET}
        return {query: _ask(connection, route, query) for route in sets for query in sets[route]}


def _ask(connection: http.client.HTTPConnection, route: str, query: str) -> tuple[float, int]:
    start = time.perf_counter()
    connection.request("GET", f"/api/v1/{route}/?{urlencode({'q': query, 'limit': 10})}")
    response = connection.getresponse()
    content = response.read()
    milliseconds = (time.perf_counter() - start) * 1000
    if response.status != 200:
        raise RuntimeError(f"{query} gave {response.status}.")
    return milliseconds, json.loads(content)["count"]
