"""Asks the store as a route does, from its parameters to its answer, and times it."""

import time
from collections.abc import Callable
from statistics import median
from typing import Any

from django.contrib.auth.models import AnonymousUser

from documents.access import Access
from search.keywords.parameters import SearchParameters
from search.keywords.service import search

WARM_UPS = 10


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
