"""Matches the alternatives of a group in one view."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from core.arrays import EMPTY, Ints, Mask, joined
from core.cache import cache
from search.index.jumps import jumps_of
from search.index.postings import KeyRange, Postings
from search.index.view import View
from search.index.wildcards import Wildcard
from search.matching.foreign_terms import admitted, may_be_admitted
from search.matching.occurrences import (
    NO_POSITION,
    Occurrences,
    alike,
    in_order,
    merged,
)
from search.matching.phrases import check_spacing, held_by, phrase_starts
from search.matching.routes import along_routes, phrase_routes
from search.query.patterns import Alternative, Element, ElementKey, Phrase, Slot, slot_keys

# Of syllables that match inside a longer word: 급여 in 비급여.
INSIDE_WORD_WEIGHT = 0.5


_SHARES = (1.0, INSIDE_WORD_WEIGHT)


class _Alike(NamedTuple):
    """Occurrences of one length and weight."""

    postings: Postings
    length: int
    weight: float


def _united(parts: list[_Alike]) -> Occurrences:
    if len(parts) < 2:
        return merged(
            [alike(one.elements, one.positions, weight, size) for one, size, weight in parts]
        )
    postings, lengths, weights = zip(*parts, strict=True)
    counts = [len(one.elements) for one in postings]
    return in_order(
        np.concatenate([one.elements for one in postings]),
        np.concatenate([one.positions for one in postings]),
        np.array(lengths, np.int32).repeat(counts),
        np.array(weights).repeat(counts),
    )


class _Matches(NamedTuple):
    """Of a phrase: its starts, with the share of its weight that they get; and its routes."""

    straight: list[tuple[float, Postings]]
    routed: list[Occurrences]


@dataclass
class Matcher:
    view: View
    languages: frozenset[str]
    postings: dict[KeyRange, Postings]
    wildcards: dict[Wildcard, Postings]
    thesauri: frozenset[int]

    def match(self, alternatives: Sequence[Alternative]) -> Occurrences:
        parts: list[Occurrences] = []
        straight: list[_Alike] = []
        for pattern, weight, thesaurus, foreign in alternatives:
            if thesaurus is not None and thesaurus not in self.thesauri:
                continue
            if foreign:
                if may_be_admitted(foreign, self.languages):
                    anywhere = self.match([Alternative(pattern, weight)])
                    parts.append(admitted(foreign, anywhere, self.view))
                continue
            if not isinstance(pattern, Phrase):
                elements = self._elements(pattern)
                parts.append(alike(elements, np.full_like(elements, NO_POSITION), weight))
                continue
            slots = pattern.slots
            if len(slots) == 1 and not pattern.has_syllables:
                fillers = self._fillers(slots[0])
                straight += [_Alike(one, 1, weight) for one in fillers if one.is_found]
                continue
            # A thesaurus adds the same phrases to many queries, and hundreds to some.
            matches = self._phrase(pattern) if thesaurus is None else self._term(pattern)
            for share, starts in matches.straight:
                straight.append(_Alike(starts, len(slots), weight * share))
            parts += [one._replace(weights=one.weights * weight) for one in matches.routed]
        return merged([*parts, _united(straight)]) if parts else _united(straight)

    def _term(self, phrase: Phrase) -> _Matches:
        return cache.get((self.view.key, phrase), partial(self._phrase, phrase))

    def _phrase(self, phrase: Phrase) -> _Matches:
        words = list(takewhile(attrgetter("is_found"), map(self._word, phrase.slots)))
        if not 0 < len(words) == len(phrase.slots):
            return _Matches([], [])
        found = phrase_starts(words, self.view.skeleton)
        straight = [
            (share, Postings(found.elements[rows], found.positions[rows]))
            for share, rows in self._by_spacing(phrase, found.positions)
        ]
        routes = phrase_routes([word.positions for word in words], jumps_of(self.view))
        if routes is None:
            return _Matches(straight, [])
        routes = routes[~held_by(found.positions, routes[:, 0])]
        kinds = self._by_spacing(phrase, routes)
        routed = [along_routes(self.view, routes[rows], share) for share, rows in kinds]
        return _Matches(straight, routed)

    def _by_spacing(self, phrase: Phrase, matches: Ints) -> list[tuple[float, Mask | slice]]:
        """Each share of the weight that some matches get, and those. Takes starts, or routes."""
        if not (len(matches) and phrase.has_syllables):
            return [(1.0, slice(None))] if len(matches) else []

        def having(offset: int, keys: KeyRange) -> Mask:
            wanted = matches + offset if matches.ndim == 1 else matches[:, offset]
            return held_by(self.postings[keys].positions, wanted)

        kinds = zip(_SHARES, check_spacing(phrase.slots, len(matches), having), strict=True)
        return [(share, rows) for share, rows in kinds if rows.any()]

    def _fillers(self, slot: Slot) -> list[Postings]:
        if slot.wildcard:
            return [self.wildcards[slot.wildcard]]
        return list(map(self.postings.__getitem__, slot_keys(slot, self.languages)))

    def _word(self, slot: Slot) -> Postings:
        """All that fill the slot, in no order."""
        fillers = [one for one in self._fillers(slot) if one.is_found]
        return Postings(
            joined([one.elements for one in fillers]), joined([one.positions for one in fillers])
        )

    def _elements(self, pattern: ElementKey | Element) -> Ints:
        if isinstance(pattern, ElementKey):
            return self.view.elements(pattern.key)
        for place in np.flatnonzero(self.view.documents == pattern.document).tolist():
            if (ordinal := self.view.skeleton.find(place, pattern.element)) is not None:
                return np.array([ordinal], dtype=np.int32)
        return EMPTY
