"""Finds the words that fit a wildcard, or are spelt nearly alike.

Only what the reader may see counts towards the limit, so a refusal reveals nothing.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from core import limits
from core.arrays import Ints
from core.cache import cache
from core.errors import LimitError
from search.index.keys import WORD
from search.index.postings import KeyRange, Postings
from search.index.view import View
from search.index.word_lists import word_lists

_ANY_WORD = KeyRange.starting(WORD)


class Wildcard(NamedTuple):
    pattern: str  # Folded, with `*` and `?`; or a whole word, if it has `edits`.
    edits: int = 0


def find_wildcards(
    views: Sequence[View], wildcards: Collection[Wildcard]
) -> list[dict[Wildcard, Postings]]:
    found: list[dict[Wildcard, Postings]] = [{} for _view in views]
    room = limits.WILDCARD_MATCHES
    for wildcard in sorted(wildcards):
        for view, own in zip(views, found, strict=True):
            postings = cache.find((view.key, wildcard)) or _read(view, wildcard, room)
            if postings is None or (room := room - len(postings.elements)) < 0:
                typed = wildcard.pattern + "~" * bool(wildcard.edits)
                cause = _("“%s” matches too many words. Type more of its letters.")
                raise LimitError(cause % typed)
            own[wildcard] = postings
    return found


def postings_of(view: View, parts: list[Ints]) -> Postings:
    return view.decode(_ANY_WORD, [part for part in parts if len(part)])


def _read(view: View, wildcard: Wildcard, room: int) -> Postings | None:
    """None as soon as the reader is known to see more than there is room for."""
    parts: list[Ints] = []
    at_most = counted = 0
    for part in _positions(view, wildcard):
        parts.append(part)
        at_most += len(part)
        while at_most > room:
            if counted == len(parts):
                return None
            at_most -= len(parts[counted]) - len(postings_of(view, [parts[counted]]).elements)
            counted += 1
    return cache.keep((view.key, wildcard), postings_of(view, parts))


def _positions(view: View, wildcard: Wildcard) -> Iterator[Ints]:
    pattern, edits = wildcard
    for source, words in word_lists(view, "" if edits else pattern[0].strip("*?")):
        entries = words.near(pattern, edits) if edits else words.matching(pattern)
        yield source.positions.apply(words.positions(entries))
