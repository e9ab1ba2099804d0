"""Asks the store as a route does, from its parameters to its answer, and times it."""

import time
from collections.abc import Callable
from statistics import median
from typing import Any

from django.contrib.auth.models import AnonymousUser

from documents.access.rules import Access
from search.keywords.parameters import SearchParameters
from search.keywords.service import search

WARM_UPS, ROUNDS, RUNS_IN_ROUND = 3, 30, 5


def visitor() -> Access:
    return Access.for_user(AnonymousUser())


def keywords(query: str, **parameters: Any) -> dict[str, Any]:
    return search(SearchParameters.read({"q": query, **parameters}), visitor())


def milliseconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def warm_median(work: Callable[[], Any], runs: int = 31) -> float:
    return median([milliseconds(work) for _ in range(WARM_UPS + runs)][WARM_UPS:])


def warm_medians(works: dict[str, Callable[[], Any]], rounds: int = ROUNDS) -> dict[str, float]:
    """In rounds, so that a slow spell of the machine falls on all of them alike."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(WARM_UPS + rounds):
        for name, work in works.items():
            times[name] += [milliseconds(work) for _ in range(RUNS_IN_ROUND)]
    return {name: median(each[WARM_UPS * RUNS_IN_ROUND :]) for name, each in times.items()}
