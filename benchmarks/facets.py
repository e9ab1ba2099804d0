"""What filters and facets add to the time of a keyword search, on the articles."""

from functools import partial
from statistics import geometric_mean
from typing import Any

from benchmarks import workloads
from benchmarks.asking import keywords, warm_medians


def measure_facets() -> dict[str, float]:
    """Each query's filters are its commonest type and subject, which leave the most to count."""
    medians = []
    for query in workloads.KEYWORDS + workloads.RARE_WORDS:
        filters: list[str] = []
        for name in ("type", "subject"):
            commonest = keywords(query, facets=True, filter=filters)["facets"][name][:1]
            filters += [f"{name}:{one['value']}" for one in commonest]
        ways: dict[str, dict[str, Any]] = {
            "plain": {},
            "filtered": {"facets": True, "filter": filters},
            "unfiltered": {"facets": True},
        }
        if len(filters) == 2:
            asks = {way: partial(keywords, query, **given) for way, given in ways.items()}
            medians.append(warm_medians(dict(asks)))
    return {way: geometric_mean(one[way] for one in medians) for way in medians[0]}
