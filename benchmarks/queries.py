"""Dodi's side of the query rows, on the articles."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.db import connection

from benchmarks import workloads
from benchmarks.asking import keywords, milliseconds, visitor, warm_median
from documents.database import rows
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar
from search.structure.parameters import XPathParameters
from search.structure.service import query_structure
from thesaurus.exchange.importing import import_thesaurus
from thesaurus.models import Concept, Thesaurus

NARROWER_TERMS = 500


def xpath(expression: str, **parameters: Any) -> dict[str, Any]:
    return query_structure(XPathParameters.read({"q": expression, **parameters}), visitor())


def _timed(ask: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """`first` is with the shards in memory, but none of this query's postings."""
    return {"first": milliseconds(ask), "ms": warm_median(ask), "count": ask()["count"]}


def measure_queries() -> dict[str, Any]:
    keywords("warm")
    xpath("//warm")
    measured = {}
    for query in workloads.KEYWORDS + workloads.RARE_WORDS:
        measured[query] = _timed(partial(keywords, query))
        measured[query]["count"] = keywords(query, unit="smallest")["count"]
    measured[workloads.PHRASE] = _timed(partial(keywords, f'"{workloads.PHRASE}"'))
    for expression in workloads.XPATHS + workloads.FURTHER_XPATHS:
        measured[expression] = _timed(partial(xpath, expression))
    return measured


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
    expanded = {}
    for _count, key in enough[:3]:
        ask = partial(keywords, Concept.objects.get(pk=key).label, expand="narrower")
        expanded[ask.args[0]] = _timed(ask) | {"terms": len(ask()["expansion"])}
    plain = warm_median(partial(keywords, "cell protein", expand="none"))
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
