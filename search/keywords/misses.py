"""Tells the curators of searches that found nothing."""

from typing import Any

from thesaurus.review.proposals import note_missed_search

_NARROWING = ("levels", "collection", "document", "node", "tag", "level", "xpath", "budget")


def note_miss(parameters: dict[str, Any], answer: dict[str, Any]) -> None:
    """Only a plain search tells that the vocabulary lacks a term."""
    is_plain = not any(parameters.get(name) for name in _NARROWING)
    if not answer["count"] and is_plain and parameters["limit"]:
        note_missed_search(parameters["q"])
