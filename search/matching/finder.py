"""Finds where each group of a plan occurs, in one part of the corpus after another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np
from pyroaring import AbstractBitMap, BitMap

from core.arrays import EMPTY, Ints, common_ancestors, joined
from search.index.corpus import Part
from search.index.postings import KeyRange
from search.index.view import NO_POSTINGS, Postings, View, find_postings
from search.matching.occurrences import (
    NO_POSITION,
    NOWHERE,
    Occurrences,
    alike,
    in_order,
    lies_within,
    merged,
    named,
)
from search.matching.phrases import check_spacing, phrase_starts
from search.query.patterns import Element, ElementKey, Phrase, Slot
from search.query.plan import Alternative, Group

# Of syllables that match inside a longer word: 급여 in 비급여.
INSIDE_WORD_WEIGHT = 0.5


@dataclass(frozen=True)
class Restrictions:
    """Where words may match."""

    levels: tuple[tuple[int, int], ...] = ()
    inside: Ints | None = None  # Sorted ordinals, within one of which a word must lie.
    thesauri: frozenset[int] = frozenset()


class Finder:
    def __init__(self, groups: Sequence[Group]) -> None:
        self._groups = groups
        # The groups of one term share what the thesaurus added.
        self._lists = {id(some): some for group in groups for some in (group.typed, group.added)}
        patterns = [alternative.pattern for some in self._lists.values() for alternative in some]
        phrases = [pattern for pattern in patterns if isinstance(pattern, Phrase)]
        self._keys = {keys for phrase in phrases for keys in phrase.keys}
        self._prefixes = {phrase.slots[-1].prefix for phrase in phrases if phrase.slots} - {""}
        self._is_only_words = len(phrases) == len(patterns)

    def find(self, parts: Sequence[tuple[Part, Restrictions]]) -> list[dict[Group, Occurrences]]:
        views = [part.view for part, _restrictions in parts]
        longer = [
            {word: _longer_than_stems(view, word) for word in self._prefixes} for view in views
        ]
        keys = (self._keys.union(*more.values()) if more else self._keys for more in longer)
        postings = find_postings(list(zip(views, keys, strict=True)))
        return [
            self._match(*part, found, more)
            for part, found, more in zip(parts, postings, longer, strict=True)
        ]

    def _match(
        self,
        part: Part,
        restrictions: Restrictions,
        postings: dict[KeyRange, Postings],
        longer: dict[str, set[KeyRange]],
    ) -> dict[Group, Occurrences]:
        if self._is_only_words and not any(found.positions for found in postings.values()):
            return dict.fromkeys(self._groups, NOWHERE)
        matcher = _Matcher(part.view, postings, longer, restrictions.thesauri)
        matched = {key: matcher.match(some) for key, some in self._lists.items()}
        return {
            group: _restricted(
                merged([matched[id(group.typed)], matched[id(group.added)]]),
                part,
                group.tags,
                restrictions,
            )
            for group in self._groups
        }


def find_occurrences(part: Part, groups: Sequence[Group]) -> dict[Group, Occurrences]:
    """In one part, without restrictions."""
    return Finder(groups).find([(part, Restrictions())])[0]


def _longer_than_stems(view: View, prefix: str) -> set[KeyRange]:
    """`regenerat*` is longer than the stem of the words that it should find."""
    return {
        KeyRange.exactly(key)
        for source in view.sources
        for word, keys in source.segment.vocabulary(prefix[0]).items()
        if word.startswith(prefix)
        for key in keys
        if not key.startswith(prefix, 1)
    }


def _restricted(
    found: Occurrences, part: Part, tags: tuple[str, ...], restrictions: Restrictions
) -> Occurrences:
    skeleton = part.view.skeleton
    if not part.is_whole:
        found = found.take(part.holds(found.elements))
    if restrictions.levels:
        level = skeleton.level[found.elements]
        allowed = [(level >= low) & (level <= high) for low, high in restrictions.levels]
        found = found.take(np.logical_or.reduce(allowed))
    if restrictions.inside is not None:
        found = found.take(lies_within(skeleton, found.elements, restrictions.inside))
    for tag in tags if len(found.keys) else ():
        tagged = np.flatnonzero(named(skeleton, tag).take(skeleton.name))
        found = found.take(lies_within(skeleton, found.elements, tagged))
    return found


def _of_words(words: list[tuple[Postings, float]]) -> Occurrences:
    """Their postings already know their elements."""
    if len(words) < 2:
        return merged([alike(one.elements, one.element_positions, weight) for one, weight in words])
    elements = np.concatenate([one.elements for one, _weight in words])
    positions = np.concatenate([one.element_positions for one, _weight in words])
    counts = [len(one.elements) for one, _weight in words]
    weights = np.array([weight for _one, weight in words]).repeat(counts)
    return in_order(elements, positions, np.ones_like(elements), weights)


@dataclass
class _Matcher:
    view: View
    postings: dict[KeyRange, Postings]
    longer: dict[str, set[KeyRange]]
    thesauri: frozenset[int]

    def match(self, alternatives: Sequence[Alternative]) -> Occurrences:
        parts: list[Occurrences] = []
        single_words: list[tuple[Postings, float]] = []
        # Phrases of one length and weight are united before their owners are looked up.
        phrases: dict[tuple[int, float], list[AbstractBitMap]] = defaultdict(list)
        for pattern, weight, thesaurus in alternatives:
            if thesaurus is not None and thesaurus not in self.thesauri:
                continue
            if not isinstance(pattern, Phrase):
                elements = self._elements(pattern)
                parts.append(alike(elements, np.full_like(elements, NO_POSITION), weight))
                continue
            slots = pattern.slots
            if len(slots) == 1 and not pattern.has_syllables:
                for keys in self._keys(slots[0]):
                    if (found := self.postings[keys]).positions:
                        single_words.append((found, weight))
                continue
            words = list(takewhile(bool, map(self._positions, slots)))
            if not (0 < len(words) == len(slots) and (starts := phrase_starts(words))):
                continue
            if pattern.has_syllables:
                starts, inner = check_spacing(slots, starts, lambda keys: self.postings[keys][0])
                phrases[len(slots), weight * INSIDE_WORD_WEIGHT].append(inner)
            phrases[len(slots), weight].append(starts)
        united = {kind: BitMap.union(BitMap(), *starts) for kind, starts in phrases.items()}
        return merged([*parts, _of_words(single_words), self._placed(united)])

    def _keys(self, slot: Slot) -> Sequence[KeyRange]:
        return (*slot.keys, *self.longer[slot.prefix]) if slot.prefix else slot.keys

    def _positions(self, slot: Slot) -> AbstractBitMap:
        if len(slot.keys) == 1 and not slot.prefix:
            return self.postings[slot.keys[0]].positions
        found: AbstractBitMap = NO_POSTINGS.positions
        for keys in self._keys(slot):
            # Mostly one key has them all, and its bitmap need not be copied.
            if more := self.postings[keys].positions:
                found = found | more if found else more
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
