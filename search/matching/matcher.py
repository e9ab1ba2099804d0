"""Matches the alternatives of a group in one view."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from pyroaring import AbstractBitMap, BitMap

from core.arrays import EMPTY, Ints, common_ancestors, joined
from core.cache import cache
from search.index.jumps import as_bitmap, jumps_of
from search.index.postings import NO_POSTINGS, KeyRange, Postings
from search.index.view import View
from search.index.wildcards import Wildcard
from search.matching.foreign_terms import admitted, may_be_admitted
from search.matching.occurrences import (
    NO_POSITION,
    NOWHERE,
    Occurrences,
    alike,
    in_order,
    merged,
)
from search.matching.phrases import check_spacing, phrase_starts
from search.matching.routes import along_routes, held_by, phrase_routes
from search.query.patterns import Alternative, Element, ElementKey, Phrase, Slot, slot_keys

# Of syllables that match inside a longer word: 급여 in 비급여.
INSIDE_WORD_WEIGHT = 0.5


_SHARES = (1.0, INSIDE_WORD_WEIGHT)


def _of_words(words: list[tuple[Postings, float]]) -> Occurrences:
    """Their postings already know their elements."""
    if len(words) < 2:
        return merged([alike(one.elements, one.element_positions, weight) for one, weight in words])
    elements = np.concatenate([one.elements for one, _weight in words])
    positions = np.concatenate([one.element_positions for one, _weight in words])
    counts = [len(one.elements) for one, _weight in words]
    weights = np.array([weight for _one, weight in words]).repeat(counts)
    return in_order(elements, positions, np.ones_like(elements), weights)


class _Matches(NamedTuple):
    """Of a phrase: its starts, with the share of its weight that they get; and its routes."""

    straight: list[tuple[float, AbstractBitMap]]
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
        single_words: list[tuple[Postings, float]] = []
        # Phrases of one length and weight are united before their owners are looked up.
        phrases: dict[tuple[int, float], list[AbstractBitMap]] = defaultdict(list)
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
                single_words += [(one, weight) for one in self._fillers(slots[0]) if one.is_found]
                continue
            # A thesaurus adds the same phrases to many queries, and hundreds to some.
            matches = self._phrase(pattern) if thesaurus is None else self._term(pattern)
            for share, starts in matches.straight:
                phrases[len(slots), weight * share].append(starts)
            parts += [one._replace(weights=one.weights * weight) for one in matches.routed]
        united = {kind: BitMap.union(BitMap(), *starts) for kind, starts in phrases.items()}
        return merged([*parts, _of_words(single_words), self._placed(united)])

    def _term(self, phrase: Phrase) -> _Matches:
        return cache.get((self.view.key, phrase), partial(self._phrase, phrase))

    def _phrase(self, phrase: Phrase) -> _Matches:
        slots = phrase.slots
        words = list(takewhile(bool, map(self._positions, slots)))
        if not 0 < len(words) == len(slots):
            return _Matches([], [])
        starts = phrase_starts(words)
        kinds: Sequence[AbstractBitMap] = [starts]
        if starts and phrase.has_syllables:
            kinds = check_spacing(slots, starts, partial(self._having, starts))
        straight = [(share, some) for share, some in zip(_SHARES, kinds, strict=False) if some]
        return _Matches(straight, self._with_jumps(phrase, words, starts))

    def _having(self, starts: AbstractBitMap, offset: int, keys: KeyRange) -> AbstractBitMap:
        return (starts.shift(offset) & self.postings[keys].positions).shift(-offset)

    def _with_jumps(
        self, phrase: Phrase, words: list[AbstractBitMap], straight: AbstractBitMap
    ) -> list[Occurrences]:
        routes = phrase_routes(words, jumps_of(self.view))
        if routes is None or not len(routes := routes[~held_by(straight, routes[:, 0])]):
            return []
        if not phrase.has_syllables:
            return [along_routes(self.view, routes, 1.0)]

        def having(offset: int, keys: KeyRange) -> AbstractBitMap:
            return as_bitmap(held_by(self.postings[keys].positions, routes[:, offset]).nonzero()[0])

        kinds = check_spacing(phrase.slots, BitMap(range(len(routes))), having)
        return [
            along_routes(self.view, routes[list(rows)], share)
            for rows, share in zip(kinds, _SHARES, strict=True)
            if rows
        ]

    def _fillers(self, slot: Slot) -> list[Postings]:
        if slot.wildcard:
            return [self.wildcards[slot.wildcard]]
        return list(map(self.postings.__getitem__, slot_keys(slot, self.languages)))

    def _positions(self, slot: Slot) -> AbstractBitMap:
        found: AbstractBitMap = NO_POSTINGS.positions
        for postings in self._fillers(slot):
            # Mostly one key has them all, and its bitmap need not be copied.
            if postings.is_found:
                found = found | postings.positions if found else postings.positions
        return found

    def _elements(self, pattern: ElementKey | Element) -> Ints:
        if isinstance(pattern, ElementKey):
            return self.view.elements(pattern.key)
        for place in np.flatnonzero(self.view.documents == pattern.document).tolist():
            if (ordinal := self.view.skeleton.find(place, pattern.element)) is not None:
                return np.array([ordinal], dtype=np.int32)
        return EMPTY

    def _placed(self, phrases: dict[tuple[int, float], BitMap]) -> Occurrences:
        kinds = [kind for kind, starts in phrases.items() if starts]
        if not kinds:
            return NOWHERE
        counts = [len(phrases[kind]) for kind in kinds]
        starts = joined([np.frombuffer(phrases[kind].to_array(), np.int32) for kind in kinds])
        lengths = np.array([length for length, _weight in kinds], np.int32).repeat(counts)
        weights = np.array([weight for _length, weight in kinds]).repeat(counts)
        if len(kinds) > 1:
            order = starts.argsort(kind="stable")
            starts, lengths, weights = starts[order], lengths[order], weights[order]
        view, text = self.view, self.view.text
        run = text.run_start.searchsorted(starts, "right") - 1
        elements = text.run_owner.take(run)
        crossing = (
            starts + lengths > text.run_start.take(run) + text.run_length.take(run)
        ).nonzero()[0]
        if len(crossing):
            last = view.owners(starts[crossing] + lengths[crossing] - 1)
            tree = view.skeleton.parent, view.skeleton.end
            elements[crossing] = common_ancestors(elements[crossing], last, *tree)
        return in_order(elements, starts, lengths, weights)
