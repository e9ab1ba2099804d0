"""Finds where each group of a plan occurs, in one part of the corpus after another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from search.index.corpus import Part
from search.index.kinds import Levels, at_levels
from search.index.languages import held_languages
from search.index.postings import KeyRange
from search.index.view import View, find_postings
from search.index.wildcards import find_wildcards
from search.matching.foreign_terms import may_be_admitted
from search.matching.matcher import Matcher
from search.matching.occurrences import (
    NOWHERE,
    Occurrences,
    lies_within,
    merged,
    named,
)
from search.matching.proximity import near_one_another
from search.query.patterns import Phrase
from search.query.plan import Group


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
                part, restrictions, Matcher(part.view, held, words, wild, restrictions.thesauri)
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
        self, part: Part, restrictions: Restrictions, matcher: Matcher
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
