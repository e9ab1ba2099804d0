"""Finds where each group of a plan occurs in one part of the corpus."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from documents.arrays import (
    EMPTY,
    Floats,
    Ints,
    Mask,
    among,
    common_ancestors,
    distinct,
    first_of_runs,
    joined,
)
from documents.storage.skeleton import Skeleton
from search.index.corpus import Part
from search.index.postings import KeyRange
from search.index.view import View
from search.keywords.patterns import Element, ElementKey, Phrase, Slot
from search.keywords.plan import Alternative, Group

# Of syllables that match inside a longer word: 급여 in 비급여.
INSIDE_WORD_WEIGHT = 0.5
NO_POSITION = -1


class Occurrences(NamedTuple):
    keys: Ints  # Sorted. What hits are matched against: the element, unless a unit maps it.
    elements: Ints  # The smallest element that holds all of the occurrence.
    positions: Ints  # Of its first token; NO_POSITION for an attribute.
    lengths: Ints
    weights: Floats

    def take(self, chosen: Ints | Mask | slice) -> "Occurrences":
        return Occurrences(*(column[chosen] for column in self))

    def between(self, starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
        return self.keys.searchsorted(starts), self.keys.searchsorted(stops)

    def any_between(self, starts: Ints, stops: Ints) -> Mask:
        if not len(self.keys):
            return np.zeros(len(starts), dtype=bool)
        following = self.keys.take(self.keys.searchsorted(starts), mode="clip")
        return (following >= starts) & (following < stops)


NOWHERE = Occurrences(EMPTY, EMPTY, EMPTY, EMPTY, np.zeros(0))


@dataclass(frozen=True)
class Restrictions:
    """Where words may match."""

    levels: tuple[tuple[int, int], ...] = ()
    inside: Ints | None = None  # Sorted ordinals, within one of which a word must lie.
    thesauri: frozenset[int] = frozenset()


def named(skeleton: Skeleton, tag: str) -> Mask:
    """For each of the skeleton's names, whether it is this tag, in any case."""
    wanted = tag.rpartition(":")[2].casefold()
    return np.array([name.casefold() == wanted for name in skeleton.names])


def lies_within(skeleton: Skeleton, ordinals: Ints, containers: Ints) -> Mask:
    """Which elements are one of the sorted containers, or below one."""
    if not len(containers):
        return np.zeros(len(ordinals), dtype=bool)
    reach = np.maximum.accumulate(skeleton.end[containers])
    last = containers.searchsorted(ordinals, "right") - 1
    return (last >= 0) & (reach[last] > ordinals)


def find_occurrences(
    part: Part, groups: Sequence[Group], restrictions: Restrictions
) -> dict[Group, Occurrences]:
    finder = _Finder(part.view, restrictions.thesauri)
    # The groups of one term share what the thesaurus added.
    lists = {id(listed): listed for group in groups for listed in (group.typed, group.added)}
    finder.fetch(alternative for listed in lists.values() for alternative in listed)
    matched = {key: finder.match(listed) for key, listed in lists.items()}
    found = {}
    for group in groups:
        occurrences = _merged([matched[id(group.typed)], matched[id(group.added)]])
        found[group] = _restricted(occurrences, part, group.tags, restrictions)
    return found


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


def _constant(value: float, count: int, dtype: type) -> Ints:
    return np.ndarray(count, dtype, np.array([value], dtype), strides=(0,))


def _merged(parts: list[Occurrences]) -> Occurrences:
    parts = [part for part in parts if len(part.keys)]
    if len(parts) < 2:
        return parts[0] if parts else NOWHERE
    return _in_order(*(np.concatenate(columns) for columns in list(zip(*parts, strict=True))[1:]))


def _in_order(elements: Ints, positions: Ints, lengths: Ints, weights: Floats) -> Occurrences:
    """Sorted. Of those that start at one place, one stays, with the best weight and length."""
    places = (elements.astype(np.int64) << 32) + positions
    order = places.argsort(kind="stable")
    first = np.flatnonzero(first_of_runs(places[order]))
    kept = order[first]
    if len(kept) == len(order):
        lengths, weights = lengths[order], weights[order]
    else:
        lengths = np.maximum.reduceat(lengths[order], first)
        weights = np.maximum.reduceat(weights[order], first)
    elements = elements[kept]
    return Occurrences(elements, elements, positions[kept], lengths, weights)


class _Finder:
    def __init__(self, view: View, thesauri: frozenset[int]) -> None:
        self._view, self._thesauri = view, thesauri
        self._prefixed: dict[str, tuple[KeyRange, ...]] = {}

    def fetch(self, alternatives: Iterable[Alternative]) -> None:
        wanted: set[KeyRange] = set()
        for pattern, _weight, _thesaurus in alternatives:
            for slot in pattern.slots if isinstance(pattern, Phrase) else ():
                wanted.update(self._keys(slot))
                if slot.syllable:
                    wanted.update((slot.word_starts, slot.lone_words))
        self._postings = self._view.postings(wanted)

    def _keys(self, slot: Slot) -> tuple[KeyRange, ...]:
        if not slot.prefix:
            return slot.keys
        if slot.prefix not in self._prefixed:
            # `regenerat*` is longer than the stem of the words that it should find.
            longer = {
                KeyRange.exactly(key)
                for source in self._view.sources
                for word, keys in source.segment.vocabulary(slot.prefix[0]).items()
                if word.startswith(slot.prefix)
                for key in keys
                if not key.startswith(slot.prefix, 1)
            }
            self._prefixed[slot.prefix] = (*slot.keys, *longer)
        return self._prefixed[slot.prefix]

    def match(self, alternatives: Sequence[Alternative]) -> Occurrences:
        parts: list[Occurrences] = []
        phrases: list[tuple[Ints, int, Floats | float]] = []
        for pattern, weight, thesaurus in alternatives:
            if thesaurus is not None and thesaurus not in self._thesauri:
                continue
            if not isinstance(pattern, Phrase):
                elements = self._elements(pattern)
                parts.append(
                    _alike(elements, _constant(NO_POSITION, len(elements), np.int32), weight)
                )
            elif len(alternatives) == len(pattern.slots) == 1 and not pattern.slots[0].syllable:
                for keys in self._keys(pattern.slots[0]):
                    postings = self._postings[keys]
                    parts.append(_alike(postings.elements, postings.element_positions, weight))
            elif len(starts := self._starts(pattern.slots)):
                if any(slot.syllable for slot in pattern.slots):
                    starts, fit = self._check_spacing(pattern.slots, starts)
                    phrases.append((starts, len(pattern.slots), weight * fit))
                else:
                    phrases.append((starts, len(pattern.slots), weight))
        return _merged([*parts, self._placed(phrases)])

    def _elements(self, pattern: ElementKey | Element) -> Ints:
        if isinstance(pattern, ElementKey):
            return self._view.elements(pattern.key)
        for place in np.flatnonzero(self._view.documents == pattern.document).tolist():
            if (ordinal := self._view.skeleton.find(place, pattern.element)) is not None:
                return np.array([ordinal], dtype=np.int32)
        return EMPTY

    def _positions(self, slot: Slot) -> Ints:
        keys = self._keys(slot)
        if len(keys) == 1:
            return self._postings[keys[0]].positions
        held = [found for one in keys if len(found := self._postings[one].positions)]
        return distinct(joined(held)) if len(held) > 1 else joined(held)

    def _starts(self, slots: tuple[Slot, ...]) -> Ints:
        """Where the phrase starts. The rarest word proposes, and the others confirm."""
        lists = [self._positions(slot) for slot in slots]
        if len(lists) < 2:
            return joined(lists)
        sizes = [len(positions) for positions in lists]
        rarest, *others = sorted(range(len(lists)), key=sizes.__getitem__)
        found, at = lists[rarest], rarest
        for offset in others:
            if not len(found):
                return EMPTY
            found, at = found + (offset - at), offset
            found = found[among(found, lists[offset])]
        return found - at

    def _check_spacing(self, slots: tuple[Slot, ...], starts: Ints) -> tuple[Ints, Floats]:
        """Korean spacing varies, so a match may cross a space that the query lacks; but not so as
        to take one syllable of a longer word, or 급여 would find 지급 여부."""
        always = np.ones(len(starts), dtype=bool)
        breaks = [
            among(starts + at, self._postings[slot.word_starts].positions)
            if slot.syllable
            else always
            for at, slot in enumerate(slots)
        ]
        sound = always.copy()
        for at, slot in enumerate(slots):
            if slot.starts_word:
                continue
            ends_word = at + 1 == len(slots) or slots[at + 1].starts_word
            takes_one = ~breaks[at - 1] & slots[at - 1].starts_word
            if ends_word:
                takes_one |= ~among(starts + at, self._postings[slot.lone_words].positions)
            sound &= ~(breaks[at] & takes_one)
        return starts[sound], np.where(breaks[0][sound], 1.0, INSIDE_WORD_WEIGHT)

    def _placed(self, phrases: list[tuple[Ints, int, Floats | float]]) -> Occurrences:
        """Finds the owners of many phrases' occurrences at once."""
        if not phrases:
            return NOWHERE
        counts = [len(starts) for starts, _length, _weight in phrases]
        starts = joined([starts for starts, _length, _weight in phrases])
        lengths = np.repeat(np.array([length for _s, length, _w in phrases], np.int32), counts)
        weights = joined([np.full(len(found), weight) for found, _length, weight in phrases])
        if len(phrases) > 1:
            order = starts.argsort()
            starts, lengths, weights = starts[order], lengths[order], weights[order]
        view, text = self._view, self._view.text
        run = text.run_start.searchsorted(starts, "right") - 1
        elements = text.run_owner[run]
        crossing = np.flatnonzero(starts + lengths > text.run_start[run] + text.run_length[run])
        if len(crossing):
            last = view.owners(starts[crossing] + lengths[crossing] - 1)
            tree = view.skeleton.parent, view.skeleton.end
            elements[crossing] = common_ancestors(elements[crossing], last, *tree)
        return _in_order(elements, starts, lengths, weights)


def _alike(elements: Ints, positions: Ints, weight: float) -> Occurrences:
    count = len(elements)
    lengths, weights = _constant(1, count, np.int32), _constant(weight, count, np.float64)
    return Occurrences(elements, elements, positions, lengths, weights)
