"""Dodi's side of the query rows, on the articles."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.db import connection

from benchmarks import workloads
from benchmarks.asking import keywords, milliseconds, visitor, warm_median, warm_medians
from core.database import rows
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar
from search.xpath.parameters import XPathParameters
from search.xpath.service import query_structure
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Concept, Thesaurus

NARROWER_TERMS = 500


def xpath(expression: str, **parameters: Any) -> dict[str, Any]:
    return query_structure(XPathParameters.read({"q": expression, **parameters}), visitor())


def _timed(asks: dict[str, Callable[[], dict[str, Any]]]) -> dict[str, Any]:
    """`first` is with the shards in memory, but not the query's postings."""
    first = {name: milliseconds(ask) for name, ask in asks.items()}
    return {
        name: {"first": first[name], "ms": ms, "count": asks[name]()["count"]}
        for name, ms in warm_medians(asks).items()
    }


def measure_queries() -> dict[str, Any]:
    keywords("warm")
    words = workloads.KEYWORDS + workloads.RARE_WORDS
    return _timed({query: partial(keywords, query) for query in words})


def database_megabytes() -> float:
    if connection.vendor == "postgresql":
        return rows("SELECT pg_database_size(current_database())")[0][0] / 1e6
    return (
        rows("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")[0][0] / 1e6
    )


def measure_expansion(thesaurus: str) -> dict[str, Any]:
    """With the three concepts that have the nearest to 500 narrower terms, but no fewer."""
    import_thesaurus(thesaurus)
    enough = sorted((count, key) for key, count in _terms_below() if count >= NARROWER_TERMS)
    labels = [Concept.objects.get(pk=key).label for _count, key in enough[:3]]
    asks = {label: partial(keywords, label, expand="narrower") for label in labels}
    expanded = _timed(asks | {"": partial(keywords, "cell protein", expand="none")})
    plain = expanded.pop("")["ms"]
    for label, ask in asks.items():
        expanded[label]["terms"] = len(ask()["expansion"])
    Thesaurus.objects.update(expands_by_default=False)
    return {"expanded": expanded, "plain": plain}


def _terms_below() -> list[tuple[int, ...]]:
    return rows(
        "WITH RECURSIVE below(top, concept) AS ("
        " SELECT target_id, source_id FROM thesaurus_relation WHERE kind = 'broader' UNION"
        " SELECT top, source_id FROM below JOIN thesaurus_relation"
        "  ON target_id = concept AND kind = 'broader')"
        " SELECT top, COUNT(*) FROM below JOIN thesaurus_term ON concept_id = concept GROUP BY top"
    )


def measure_similarity() -> list[dict[str, Any]]:
    measured = []
    for example in workloads.EXAMPLES:
        ask = partial(similar, SimilarParameters.read(example), visitor())
        if ask()["results"] != ask(prune=False)["results"]:
            raise RuntimeError(f"Pruning changed the results for {example}.")
        everything = min(milliseconds(partial(ask, prune=False)) for _ in range(2))
        measured.append({"ms": warm_median(ask, 11), "everything": everything})
    return measured
