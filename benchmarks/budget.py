"""Hit rate against the share of candidate documents that is evaluated."""

import random
import re
from functools import partial
from statistics import geometric_mean, mean
from typing import Any

import numpy as np

from benchmarks import workloads
from benchmarks.asking import keywords, milliseconds, visitor
from core.analysis.stop_words import STOP_WORDS
from core.arrays import Floats
from core.database import snapshot
from documents.models import OutlineNode
from search.index.corpus import open_corpus
from search.keywords.budget import DocumentRanker
from search.keywords.path_sets import document_scores
from search.keywords.ranking import Narrowing, Ranking
from search.keywords.scores import Searched, Statistics
from search.keywords.units import Fragment
from search.matching.finder import Restrictions
from search.query.plan import Group, make_plan
from search.query.syntax import parse_query

TOP = 10
QUERIES_PER_LENGTH = 10
LENGTHS = range(2, 8)
# With fewer, a quarter of the candidates could not hold ten hits. The paper had about 100.
LEAST_CANDIDATES = 40
SHARES = [0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.35, 0.5, 0.75]
BUDGETS = [10, 15, 20, 30, 40, 50, 75, 100, 150, 200, 300, 500, 1000, 2000]
HIT_RATE = 0.8


def whole_document_tf_idf(
    searched: Searched, groups: list[Group], statistics: Statistics
) -> Floats:
    view = searched.part.view
    roots, ends = view.skeleton.roots, view.skeleton.end[view.skeleton.roots]
    scores = np.zeros(len(roots))
    for group in groups:
        low, high = searched.found[group].between(roots, ends)
        scores += np.log1p(high - low) * statistics.idf[group]
    return scores


RANKERS = {
    "impacts": None,
    "path node sets": document_scores,
    "whole-document tf-idf": whole_document_tf_idf,
}


def measure_budget() -> dict[str, Any]:
    with snapshot():
        queries = _queries()
        rates = {
            name: [
                mean(rates) for rates in zip(*(_hit_rates(q, ranker) for q in queries), strict=True)
            ]
            for name, ranker in RANKERS.items()
        }
    return {"queries": len(queries), "shares": SHARES, "rates": rates}


def measure_budget_speed() -> dict[str, dict[str, float]]:
    with snapshot():
        drawn = _queries()
    return {"the keyword set": _speed(workloads.KEYWORD_SET), "words from titles": _speed(drawn)}


def _speed(queries: list[str]) -> dict[str, float]:
    """From parameters to answer, with the least budget that has the hit rate, and without any."""
    wanted = {query: _page(query) for query in queries}
    for budget in BUDGETS:
        rate = mean(len(page & _page(q, budget=budget)) / len(page) for q, page in wanted.items())
        if rate >= HIT_RATE:
            break
    times = [
        [milliseconds(partial(keywords, query, **given)) for given in ({"budget": budget}, {}) * 3]
        for query in queries
    ]
    ms, exact = (geometric_mean(min(runs[side::2]) for runs in times) for side in (0, 1))
    return {"budget": budget, "rate": rate, "ms": ms, "exact": exact}


def _page(query: str, **parameters: int) -> set[tuple[int, int]]:
    hits = keywords(query, **parameters)["results"]
    return {(hit["document"]["id"], hit["element"]) for hit in hits}


def _rank(query: str, *budgeting: Any) -> Ranking:
    parts = [(part, Restrictions()) for part in open_corpus(visitor())]
    return Ranking(parts, make_plan(parse_query(query), True), Fragment(), Narrowing(), *budgeting)


def _best(ranking: Ranking) -> set[tuple[int, int]]:
    return {(hit.document, hit.start) for hit in ranking.best(TOP)}


def _hit_rates(query: str, ranker: DocumentRanker | None) -> list[float]:
    exhaustive = _rank(query)
    wanted, scores = _best(exhaustive), {}

    def rank_once(searched: Searched, *arguments: Any) -> Floats:
        assert ranker
        if searched.part.view.key not in scores:
            scores[searched.part.view.key] = ranker(searched, *arguments)
        return scores[searched.part.view.key]

    budgets = [max(int(share * exhaustive.candidate_count), 1) for share in SHARES]
    return [
        len(wanted & _best(_rank(query, most, ranker and rank_once))) / len(wanted)
        for most in budgets
    ]


def _queries() -> list[str]:
    """Words drawn from the articles' titles, a title for each query."""
    chance = random.Random(0)
    titles = sorted(OutlineNode.objects.filter(level=0).values_list("label", flat=True))
    queries: list[str] = []
    for length in LENGTHS:
        wanted = len(queries) + QUERIES_PER_LENGTH
        for title in chance.sample(titles * 5, 5 * len(titles)):
            words = list(dict.fromkeys(re.findall("[a-z]{3,}", title.lower())))
            words = [word for word in words if word not in STOP_WORDS]
            if len(words) >= length and len(queries) < wanted:
                query = " ".join(sorted(chance.sample(words, length), key=words.index))
                if query not in queries and _rank(query).candidate_count >= LEAST_CANDIDATES:
                    queries.append(query)
    return queries
