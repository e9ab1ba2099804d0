"""XPath with the signatures of documents and paths, and as if every signature covered the query."""

from functools import partial
from statistics import geometric_mean
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks import workloads
from benchmarks.asking import warm_median
from benchmarks.queries import xpath
from search.xpath import filters, paths

# With names that few articles have.
RARE_NAMES = [
    "//article[.//boxed-text//table-wrap]//p[contains(., 'cell')]",
    "//article[.//def-list]//xref",
]


def measure_signatures() -> dict[str, Any]:
    both = {query: _with_and_without(query) for query in workloads.XPATH_SET}
    means = list(map(geometric_mean, zip(*both.values(), strict=True)))
    rare = {f"`{query}`": _with_and_without(query) for query in RARE_NAMES}
    return {"The XPath set, geometric mean": means, **rare}


def _with_and_without(query: str) -> tuple[float, float]:
    ask = partial(xpath, query, limit=10)
    count, pruned = ask()["count"], warm_median(ask, 5)
    nothing = np.zeros_like(paths.query_signature((("child", "a"),)))
    with (
        patch.object(paths, "query_signature", lambda chain: nothing),
        patch.object(filters, "query_signature", lambda chain: nothing),
        patch.object(paths.PathTable, "documents", lambda table, found: np.True_),
    ):
        if ask()["count"] != count:
            raise RuntimeError(f"The signatures changed the count of {query}.")
        return pruned, warm_median(ask, 5)
