"""Suggests a spelling for words that occur nowhere, from words that the reader may see."""

import re
from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import OSA

from core.analysis.words import fold
from search.index.corpus import Part
from search.index.word_lists import word_lists
from search.keywords.scores import Searched
from search.matching.finder import find_occurrences
from search.query.patterns import Alternative, Match, phrase
from search.query.plan import Group, Plan
from search.query.syntax import usual_edits

SHORTEST = 4
MOST_CORRECTED = 5


def suggest_query(query: str, plan: Plan, searched: Sequence[Searched]) -> str | None:
    absent = [
        word
        for group in plan.wanted
        if (word := group.label.rstrip("?.,;:!")).isalpha()
        and len(word) >= SHORTEST
        and not any(len(one.found[group].keys) for one in searched)
    ]
    suggested = query
    for word in absent[:MOST_CORRECTED]:
        if better := _nearest(fold(word), [one.part for one in searched]):
            suggested = better.join(re.split(rf"\b{re.escape(word)}\b", suggested))
    return None if suggested == query else suggested


def _nearest(word: str, parts: Sequence[Part]) -> str | None:
    """The commonest of the nearest words that start with its first or second letter."""
    counts: Counter[str] = Counter()
    for part in parts:
        near = {
            other
            for initial in set(word[:2])
            for _source, words in word_lists(part.view, initial)
            for other in words.at(words.near(word, usual_edits(word)))
        }
        # A segment also has words that are hidden or deleted; the view does not.
        groups = [Group(other, (Alternative(phrase(other, Match.FORM)),)) for other in near]
        for group, found in find_occurrences(part, groups).items():
            counts[group.label] += len(found.keys)
    return min(+counts, key=lambda one: (OSA.distance(word, one), -counts[one], one), default=None)
