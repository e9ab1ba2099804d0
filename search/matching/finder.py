"""Finds where each group of a plan occurs, in one part of the corpus after another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from search.index.corpus import Part
from search.index.kinds import Levels, at_levels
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
    of_word,
)
from search.matching.proximity import near_one_another
from search.query.patterns import Alternative, Phrase
from search.query.plan import Group


@dataclass(frozen=True)
class Restrictions:
    """Where words may match."""

    levels: tuple[Levels, ...] = ()
    inside: Ints | None = None  # Sorted ordinals, within one of which a word must lie.
    thesauri: frozenset[int] = frozenset()

    @property
    def are_none(self) -> bool:
        return not self.levels and self.inside is None


class Finder:
    def __init__(self, groups: Sequence[Group]) -> None:
        self._groups = groups
        self._simple = list(_simple_groups(groups))
        # The groups of one term share what the thesaurus added.
        lists = {id(some): some for one in self._simple for some in (one.typed, one.added)}
        alternatives = [alternative for some in lists.values() for alternative in some]
        self._phrases = [
            (one.pattern, one.foreign) for one in alternatives if isinstance(one.pattern, Phrase)
        ]
        self._wildcards = {one for phrase, _foreign in self._phrases for one in phrase.wildcards}
        self._has_tags = any(group.tags for group in self._simple)
        self._is_only_words = len(self._phrases) == len(alternatives)

    def find(self, parts: Sequence[tuple[Part, Restrictions]]) -> list[dict[Group, Occurrences]]:
        views = [part.view for part, _restrictions in parts]
        expanded = find_wildcards(views, self._wildcards)
        languages = [view.languages for view in views]
        keys = {held: self._keys(held) for held in set(languages)}
        plain = {held: self._plain_words(held) for held in keys}
        postings = find_postings(list(zip(views, map(keys.__getitem__, languages), strict=True)))
        found = []
        for (part, restrictions), held, words, wild in zip(
            parts, languages, postings, expanded, strict=True
        ):
            some = {group: of_word(words[one]) for group, one in plain[held].items()}
            if len(some) < len(self._simple):
                matcher = Matcher(part.view, held, words, wild, restrictions.thesauri)
                some |= self._match([one for one in self._simple if one not in some], matcher)
            if self._has_tags or not (restrictions.are_none and part.is_whole):
                some = {one: _restricted(some[one], part, one.tags, restrictions) for one in some}
            found.append(some)
        for group in self._simple:
            if group.untagged and _lacks_tag(group, views, found):
                for some, more in zip(found, Finder([group.untagged]).find(parts), strict=True):
                    some[group] = more[group.untagged]
        if not any(group.near for group in self._groups):
            return found
        return [
            {group: _combined(group, view, some) for group in self._groups}
            for view, some in zip(views, found, strict=True)
        ]

    def _plain_words(self, languages: frozenset[str]) -> dict[Group, KeyRange]:
        """The groups that are just the postings of one range of keys, as most are."""
        plain = {}
        for group in self._simple:
            match (*group.typed, *group.added):
                case (Alternative(Phrase((_slot,)) as word, 1.0, None, None),):
                    if len(keys := list(word.keys(languages))) == 1:
                        plain[group] = keys[0]
        return plain

    def _keys(self, languages: frozenset[str]) -> set[KeyRange]:
        return {
            keys
            for phrase, foreign in self._phrases
            if foreign is None or may_be_admitted(foreign, languages)
            for keys in phrase.keys(languages)
        }

    def _match(self, groups: list[Group], matcher: Matcher) -> dict[Group, Occurrences]:
        postings = (*matcher.postings.values(), *matcher.wildcards.values())
        if self._is_only_words and not any(found.is_found for found in postings):
            return dict.fromkeys(groups, NOWHERE)
        lists = {id(some): some for one in groups for some in (one.typed, one.added)}
        matched = {key: matcher.match(some) if some else NOWHERE for key, some in lists.items()}
        return {one: merged([matched[id(one.typed)], matched[id(one.added)]]) for one in groups}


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
