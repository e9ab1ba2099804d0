"""Tells the curators of searches that found nothing."""

from typing import Any

from search.keywords.strictness import MANY_WORDS
from thesaurus.review.proposals import note_missed_search

_NARROWING = ("levels", "collection", "document", "node", "tag", "level", "xpath", "budget")
_FILTERS = ("filter", "from", "to")


def note_miss(parameters: dict[str, Any], answer: dict[str, Any]) -> None:
    """Only a plain search tells that the vocabulary lacks a term."""
    is_plain = parameters["q"] and not any(map(parameters.get, _NARROWING + _FILTERS))
    was_loosened = parameters["match"] == "auto" and answer["matched"] == "any"
    is_miss = not answer["count"] or (was_loosened and len(parameters["q"].split()) < MANY_WORDS)
    if is_miss and is_plain and parameters["limit"]:
        note_missed_search(parameters["q"])
