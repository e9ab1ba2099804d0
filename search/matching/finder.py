"""Finds where each group of a plan occurs, in one part of the corpus after another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

import numpy as np
from pyroaring import AbstractBitMap, BitMap

from core.arrays import EMPTY, Ints, common_ancestors, joined
from search.index.corpus import Part
from search.index.jumps import as_bitmap, jumps_of
from search.index.kinds import Levels, at_levels
from search.index.languages import held_languages
from search.index.postings import KeyRange
from search.index.view import NO_POSTINGS, Postings, View, find_postings
from search.index.wildcards import Wildcard, find_wildcards
from search.matching.foreign_terms import admitted, may_be_admitted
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
from search.matching.proximity import near_one_another
from search.matching.routes import along_routes, held_by, phrase_routes
from search.query.patterns import Alternative, Element, ElementKey, Phrase, Slot, slot_keys
from search.query.plan import Group

# Of syllables that match inside a longer word: 급여 in 비급여.
INSIDE_WORD_WEIGHT = 0.5


@dataclass(frozen=True)
class Restrictions:
    """Where words may match."""

    levels: tuple[Levels, ...] = ()
    inside: Ints | None = None  # Sorted ordinals, within one of which a word must lie.
    thesauri: frozenset[int] = frozenset()


class Finder:
    def __init__(self, groups: Sequence[Group]) -> None:
        self._groups = groups
        self._simple = list(_simple_groups(groups))
        # The groups of one term share what the thesaurus added.
        self._lists = {id(some): some for one in self._simple for some in (one.typed, one.added)}
        alternatives = [alternative for some in self._lists.values() for alternative in some]
        self._phrases = [
            (one.pattern, one.foreign) for one in alternatives if isinstance(one.pattern, Phrase)
        ]
        self._wildcards = {one for phrase, _foreign in self._phrases for one in phrase.wildcards}
        self._is_only_words = len(self._phrases) == len(alternatives)

    def find(self, parts: Sequence[tuple[Part, Restrictions]]) -> list[dict[Group, Occurrences]]:
        views = [part.view for part, _restrictions in parts]
        expanded = find_wildcards(views, self._wildcards)
        languages = list(map(held_languages, views))
        keys = {held: self._keys(held) for held in set(languages)}
        postings = find_postings(list(zip(views, map(keys.__getitem__, languages), strict=True)))
        found = [
            self._match(
                part, restrictions, _Matcher(part.view, held, words, wild, restrictions.thesauri)
            )
            for (part, restrictions), held, words, wild in zip(
                parts, languages, postings, expanded, strict=True
            )
        ]
        for group in self._simple:
            if group.untagged and _lacks_tag(group, views, found):
                for some, more in zip(found, Finder([group.untagged]).find(parts), strict=True):
                    some[group] = more[group.untagged]
        return [
            {group: _combined(group, view, some) for group in self._groups}
            for view, some in zip(views, found, strict=True)
        ]

    def _keys(self, languages: frozenset[str]) -> set[KeyRange]:
        return {
            keys
            for phrase, foreign in self._phrases
            if foreign is None or may_be_admitted(foreign, languages)
            for keys in phrase.keys(languages)
        }

    def _match(
        self, part: Part, restrictions: Restrictions, matcher: "_Matcher"
    ) -> dict[Group, Occurrences]:
        postings = (*matcher.postings.values(), *matcher.wildcards.values())
        if self._is_only_words and not any(found.is_found for found in postings):
            return dict.fromkeys(self._simple, NOWHERE)
        matched = {key: matcher.match(some) for key, some in self._lists.items()}
        return {
            group: _restricted(
                merged([matched[id(group.typed)], matched[id(group.added)]]),
                part,
                group.tags,
                restrictions,
            )
            for group in self._simple
        }


def find_occurrences(part: Part, groups: Sequence[Group]) -> dict[Group, Occurrences]:
    """In one part, without restrictions."""
    return Finder(groups).find([(part, Restrictions())])[0]


def _simple_groups(groups: Sequence[Group]) -> Iterator[Group]:
    for group in groups:
        if group.near:
            yield from _simple_groups([one for some in group.near.operands for one in some])
        else:
            yield group


def _combined(
    group: Group, view: View, found: dict[Group, Occurrences], as_spans: bool = False
) -> Occurrences:
    if not group.near:
        return found[group]
    operands = [
        merged([_combined(one, view, found, as_spans=True) for one in some])
        for some in group.near.operands
    ]
    return near_one_another(view, operands, group.near.gap, as_spans)


def _lacks_tag(group: Group, views: list[View], found: list[dict[Group, Occurrences]]) -> bool:
    if any(len(some[group].keys) for some in found):
        return False
    # A view's list of names also has those of hidden elements.
    skeletons = (view.skeleton for view in views)
    return not any(named(one, group.tags[-1]).take(one.name).any() for one in skeletons)


def _restricted(
    found: Occurrences, part: Part, tags: tuple[str, ...], restrictions: Restrictions
) -> Occurrences:
    skeleton = part.view.skeleton
    if not part.is_whole:
        found = found.take(part.holds(found.elements))
    if restrictions.levels:
        found = found.take(at_levels(part.view, found.elements, restrictions.levels))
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
            words = list(takewhile(bool, map(self._positions, slots)))
            if not 0 < len(words) == len(slots):
                continue
            starts = phrase_starts(words)
            parts += self._with_jumps(pattern, words, starts, weight)
            if starts and pattern.has_syllables:
                starts, inner = check_spacing(slots, starts, partial(self._having, starts))
                phrases[len(slots), weight * INSIDE_WORD_WEIGHT].append(inner)
            phrases[len(slots), weight].append(starts)
        united = {kind: BitMap.union(BitMap(), *starts) for kind, starts in phrases.items()}
        return merged([*parts, _of_words(single_words), self._placed(united)])

    def _having(self, starts: AbstractBitMap, offset: int, keys: KeyRange) -> AbstractBitMap:
        return (starts.shift(offset) & self.postings[keys].positions).shift(-offset)

    def _with_jumps(
        self, phrase: Phrase, words: list[AbstractBitMap], straight: AbstractBitMap, weight: float
    ) -> list[Occurrences]:
        routes = phrase_routes(words, jumps_of(self.view))
        if routes is None or not len(routes := routes[~held_by(straight, routes[:, 0])]):
            return []
        if not phrase.has_syllables:
            return [along_routes(self.view, routes, weight)]

        def having(offset: int, keys: KeyRange) -> AbstractBitMap:
            return as_bitmap(held_by(self.postings[keys].positions, routes[:, offset]).nonzero()[0])

        kinds = check_spacing(phrase.slots, BitMap(range(len(routes))), having)
        return [
            along_routes(self.view, routes[list(rows)], weight * share)
            for rows, share in zip(kinds, (1, INSIDE_WORD_WEIGHT), strict=True)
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
