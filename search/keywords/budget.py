"""Chooses the documents on which a budget is spent, before any hit is looked for."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from core.arrays import Floats, Ints, joined, offsets, ranges
from search.keywords.emphasis import heaviest_within
from search.keywords.path_sets import document_scores
from search.keywords.scores import Searched, Statistics
from search.matching.occurrences import NOWHERE
from search.query.plan import Group

DocumentRanker = Callable[[Searched, list[Group], Statistics], Floats]

# Path node sets choose among this many times the budget, and at least among so many documents.
SHORTLIST, SHORTEST_LIST = 2, 20


def count_scores(searched: Searched, groups: list[Group], statistics: Statistics) -> Floats:
    """Tf-idf for each of the view's documents, from two binary searches for each word.

    A word weighs what its first occurrence does, since titles come first.
    """
    view = searched.part.view
    roots = view.skeleton.roots
    edges = view.skeleton.document_edges
    lengths = view.token_counts(roots, edges[1:])
    norm = 0.5 + 0.5 * len(roots) / max(view.token_count, 1) * lengths
    scores = np.zeros(len(roots))
    for group in groups:
        if len((found := searched.found[group]).keys):
            cuts = found.keys.searchsorted(edges)
            weights = heaviest_within(view, found.elements.take(cuts[:-1], mode="clip"))
            scores += statistics.idf[group] * np.log1p((cuts[1:] - cuts[:-1]) * weights / norm)
    return scores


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
    found = dict.fromkeys(searched.found, NOWHERE)
    if len(documents):
        skeleton = searched.part.view.skeleton
        roots = skeleton.roots.take(documents)
        ends = skeleton.end.take(roots)
        for group, occurrences in searched.found.items():
            low, high = occurrences.between(roots, ends)
            found[group] = occurrences.take(ranges(low, high - low))
    return Searched(searched.part, found)
