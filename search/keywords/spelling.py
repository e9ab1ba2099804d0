"""Suggests a spelling for words that occur nowhere, from words that the reader may see."""

import re
from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import OSA

from core.analysis.words import fold
from search.index.corpus import Part
from search.index.postings import KeyRange
from search.keywords.scores import Searched
from search.query.plan import Plan

SHORTEST = 4
MOST_CORRECTED = 5


def suggest_query(query: str, plan: Plan, searched: Sequence[Searched]) -> str | None:
    absent = [
        group.label
        for group in plan.wanted
        if group.label.isalpha()
        and len(group.label) >= SHORTEST
        and not any(len(one.found[group].keys) for one in searched)
    ]
    suggested = query
    for word in absent[:MOST_CORRECTED]:
        if better := _nearest(fold(word), [one.part for one in searched]):
            suggested = better.join(re.split(rf"\b{re.escape(word)}\b", suggested))
    return None if suggested == query else suggested


def _nearest(word: str, parts: Sequence[Part]) -> str | None:
    """The commonest of the nearest words that start with its first or second letter."""
    most_edits = 1 if len(word) < 6 else 2
    counts: dict[tuple[int, str], int] = {}
    for part in parts:
        near: dict[KeyRange, tuple[int, str]] = {}
        for source in part.view.sources:
            for initial in set(word[:2]):
                words = source.segment.vocabulary(initial)
                for other, edits, _index in process.extract(
                    word, words.keys(), scorer=OSA.distance, score_cutoff=most_edits, limit=None
                ):
                    near |= {KeyRange.exactly(key): (int(edits), other) for key in words[other]}
        # A segment also has words that are hidden or deleted; the view does not.
        for keys, postings in part.view.postings(near).items():
            if count := int(part.holds(postings.elements).sum()):
                counts[near[keys]] = counts.get(near[keys], 0) + count
    best = min(counts, key=lambda found: (found[0], -counts[found], found[1]), default=None)
    return best and best[1]
