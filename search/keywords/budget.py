"""Chooses the documents on which a budget is spent, before any hit is looked for."""

from collections.abc import Callable
from itertools import pairwise
from math import log1p

import numpy as np

from core.arrays import Floats, Ints, joined, offsets
from core.compiled.kernel import Bytes, Float64s, Int32s, Int64s, WrittenFloat64s, kernel
from core.compiled.ordered import seek
from search.index.view import View
from search.keywords.emphasis import STEP_WEIGHTS, heaviest_steps
from search.keywords.path_sets import document_scores
from search.keywords.scores import Searched, Statistics
from search.matching.occurrences import NOWHERE
from search.query.plan import Group

DocumentRanker = Callable[[Searched, list[Group], Statistics], Floats]

# Path node sets choose among this many times the budget, and at least among so many documents.
SHORTLIST, SHORTEST_LIST = 2, 20


def count_scores(searched: Searched, groups: list[Group], statistics: Statistics) -> Floats:
    """Tf-idf for each of the view's documents, from a binary search for each word.

    A word weighs what its first occurrence does, since titles come first.
    """
    view = searched.part.view
    scores, documents = (
        np.zeros(len(view.documents)),
        (view.skeleton.document_edges, view.derived(_norms)),
    )
    for group in groups:
        found, idf = searched.found[group], statistics.idf[group]
        _add_counts(scores, *documents, heaviest_steps(view), found.keys, found.elements, idf)
    return scores


def _norms(view: View) -> Floats:
    lengths = np.diff(view.tokens_before[view.skeleton.document_edges])
    return 0.5 + 0.5 * len(lengths) / max(view.token_count, 1) * lengths


@kernel
def _add_counts(
    scores: WrittenFloat64s,
    edges: Int32s,
    norms: Float64s,
    heaviest: Bytes,
    keys: Int32s,
    elements: Int32s,
    idf: float,
) -> None:
    low = 0
    for document in range(len(scores)):
        if low < len(keys) and keys[low] < edges[document + 1]:
            high = seek(keys, edges[document + 1], low + 1)
            weight = STEP_WEIGHTS[heaviest[elements[low]]]
            scores[document] += idf * log1p((high - low) * weight / norms[document])
            low = high


def choose_documents(
    searched: list[Searched],
    candidates: list[Ints],
    groups: list[Group],
    statistics: Statistics,
    budget: int,
    ranker: DocumentRanker | None = None,
) -> list[Ints]:
    """The best of each part's candidates. `ranker` replaces the usual ranking."""

    def best(
        rank: DocumentRanker, parts: list[Searched], among: list[Ints], most: int
    ) -> list[Ints]:
        pairs = [(one, some) for one, some in zip(parts, among, strict=True) if len(some)]
        scores = joined([rank(one, groups, statistics)[some] for one, some in pairs])
        keys = joined([one.part.view.documents[some] for one, some in pairs])
        is_chosen = np.zeros(len(keys), dtype=bool)
        is_chosen[np.lexsort((keys, -scores))[:most]] = True
        bounds = pairwise(offsets(list(map(len, among))).tolist())
        return [some[is_chosen[low:high]] for some, (low, high) in zip(among, bounds, strict=True)]

    # In each shard, path node sets cost about as much as finding all of its hits.
    if ranker or sum(len(some) > 0 for some in candidates) > 1:
        return best(ranker or count_scores, searched, candidates, budget)
    shortlist = best(count_scores, searched, candidates, max(SHORTLIST * budget, SHORTEST_LIST))
    return best(document_scores, list(map(within, searched, shortlist)), shortlist, budget)


def within(searched: Searched, documents: Ints) -> Searched:
    """Only the occurrences in these of the view's documents."""
    part, found = searched
    if not len(documents):
        return Searched(part, dict.fromkeys(found, NOWHERE))
    edges = part.view.skeleton.document_edges
    return Searched(
        part,
        {group: some.take(_places(some.keys, edges, documents)) for group, some in found.items()},
    )


@kernel
def _places(keys: Int32s, edges: Int32s, documents: Int64s) -> Ints:
    places, count, at = np.empty(len(keys), np.int64), 0, 0
    for document in documents:
        at = seek(keys, edges[document], at)
        while at < len(keys) and keys[at] < edges[document + 1]:
            places[count], count, at = at, count + 1, at + 1
    return places[:count]
