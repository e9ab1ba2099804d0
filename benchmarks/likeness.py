"""Similarity to a whole article, against scoring every document."""

import time
from typing import Any

from benchmarks.asking import visitor
from documents.models import Document
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar

# The articles at these quantiles of size are the examples.
QUANTILES = (0.25, 0.5, 0.75)


def _timed(example: int, prune: bool) -> tuple[float, dict[str, Any]]:
    start = time.process_time()
    answer = similar(SimilarParameters.read({"like": example}), visitor(), prune=prune)
    return time.process_time() - start, answer


def measure_likeness(*quantiles: float) -> list[dict[str, Any]]:
    keys = list(Document.objects.order_by("element_count", "name").values_list("pk", flat=True))
    similar(SimilarParameters.read({"xml": "<sec><title>warm</title></sec>"}), visitor())
    measured = []
    for quantile in quantiles or QUANTILES:
        example = keys[int(quantile * len(keys))]
        (seconds, ours), (everything, every) = _timed(example, True), _timed(example, False)
        hits = zip(ours["results"], every["results"], strict=True)
        measured.append(
            {
                "elements": ours["example"]["elements"],
                "seconds": seconds,
                "everything": everything,
                "evaluated": ours["documents"]["evaluated"],
                "same": sum(one == other for one, other in hits),
                "of": len(every["results"]),
            }
        )
    return measured
