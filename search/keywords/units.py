"""What a hit is: a fragment, the SLCA itself, a tag's element, a level's node or a document."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import Ints, Mask, distinct
from core.compiled.kernel import Int32s, kernel
from core.compiled.ordered import seek
from core.errors import InputError
from documents.access.levels import Level, read_level
from documents.profiles.kinds import kind_name
from documents.storage.flags import BLOCK
from documents.storage.skeleton import Skeleton
from search.index.corpus import Part
from search.index.kinds import Levels, kinds_of
from search.index.view import View
from search.matching.occurrences import Occurrences, lies_within, named
from search.matching.slca import Found, anchors, in_documents, satisfies, smallest_elements
from search.query.plan import Plan


class Ranges(NamedTuple):
    """Elements, each with the end of the range of keys that it answers for."""

    starts: Ints
    stops: Ints

    def take(self, chosen: Ints | Mask | slice) -> "Ranges":
        return Ranges(self.starts[chosen], self.stops[chosen])


@dataclass(frozen=True)
class Unit:
    """The SLCA itself, and the base of the other units."""

    # Whether a hit answers for just its element and what is inside.
    is_subtree: ClassVar[bool] = True

    def keyed(self, skeleton: Skeleton, found: Occurrences) -> Occurrences:
        return found

    def hits(
        self,
        skeleton: Skeleton,
        plan: Plan,
        found: Found,
        inside: Ints | None,
        documents: Ints | None = None,
    ) -> Ranges:
        """With `inside`, the words must meet within one of those elements; with `documents`, in
        one of those."""
        smallest = smallest_elements(skeleton, plan, found, documents)
        if inside is not None:
            smallest = smallest[lies_within(skeleton, smallest, inside)]
        lifted = self._lift(skeleton, smallest)
        stops = skeleton.end.take(lifted)
        if len(plan.wanted) == len(plan.groups):
            return Ranges(lifted, stops)
        # The larger element may hold an excluded word.
        holds = satisfies(plan.formula, found, lifted, stops)
        return Ranges(lifted[holds], stops[holds])

    def _lift(self, skeleton: Skeleton, elements: Ints) -> Ints:
        return elements

    def population(self, part: Part) -> Ranges | None:
        """All that could be hits, as the basis of statistics; None if any element could."""
        return None

    def levels(self, skeleton: Skeleton, hits: Ints) -> Ints:
        return skeleton.level[hits]

    def level_of(self, skeleton: Skeleton, hit: int) -> int:
        return skeleton.level.item(hit)

    def ends(self, skeleton: Skeleton, hits: Ints) -> Ints:
        return skeleton.end.take(hits)


@dataclass(frozen=True)
class Fragment(Unit):
    def _lift(self, skeleton: Skeleton, elements: Ints) -> Ints:
        return _distinct_blocks(elements, skeleton.flags, skeleton.parent)


@kernel
def _distinct_blocks(elements: Int32s, flags: Int32s, parent: Int32s) -> Ints:
    """The blocks of sorted elements, in order and once each."""
    blocks, count = np.empty(len(elements), np.int32), 0
    for at in range(len(elements)):  # Without branches, the processor fetches many at once.
        blocks[at] = flags[elements[at]] & BLOCK
    for element in range(len(elements)):
        block, is_block = elements[element], blocks[element]
        while not (is_block or flags[block] & BLOCK):
            block = parent[block]
        place = count
        if count and block <= blocks[count - 1]:
            place = seek(blocks[:count], block, count - 1)
            if blocks[place] == block:
                continue
            for later in range(count, place, -1):
                blocks[later] = blocks[later - 1]
        blocks[place], count = block, count + 1
    return blocks[:count]


@dataclass(frozen=True)
class Tagged(Unit):
    tag: str

    def _lift(self, skeleton: Skeleton, elements: Ints) -> Ints:
        is_wanted = named(skeleton, self.tag)
        reached = [elements[:0]]
        while len(elements):
            fits = is_wanted[skeleton.name[elements]]
            reached.append(elements[fits])
            parents = distinct(skeleton.parent[elements[~fits]])
            elements = parents[parents >= 0]
        return distinct(np.concatenate(reached))

    def population(self, part: Part) -> Ranges:
        skeleton = part.view.skeleton
        fits = named(skeleton, self.tag).take(skeleton.name[part.low : part.high])
        starts = (np.flatnonzero(fits) + part.low).astype(np.int32)
        return Ranges(starts, skeleton.end[starts])


@dataclass(frozen=True)
class _Assigned(Unit):
    """A unit to which each occurrence belongs at most once, so that it can be keyed by it."""

    is_subtree: ClassVar[bool] = False

    def _assign(self, skeleton: Skeleton, elements: Ints) -> Ints:
        raise NotImplementedError

    def keyed(self, skeleton: Skeleton, found: Occurrences) -> Occurrences:
        keys = self._assign(skeleton, found.elements)
        order = keys.argsort(kind="stable")
        return found._replace(keys=keys).take(order[np.count_nonzero(keys < 0) :])

    def hits(
        self,
        skeleton: Skeleton,
        plan: Plan,
        found: Found,
        inside: Ints | None,
        documents: Ints | None = None,
    ) -> Ranges:
        keys, formula = anchors(plan, found)
        keys = in_documents(skeleton, keys, documents)
        keys = keys[satisfies(formula, found, keys, keys + 1)]
        return Ranges(keys, keys + 1)

    def ends(self, skeleton: Skeleton, hits: Ints) -> Ints:
        return skeleton.extent(hits)


@dataclass(frozen=True)
class WholeDocument(_Assigned):
    def _assign(self, skeleton: Skeleton, elements: Ints) -> Ints:
        return skeleton.roots[skeleton.document_of(elements)]

    def population(self, part: Part) -> Ranges:
        documents = part.documents()
        roots = part.view.skeleton.roots[documents.start : documents.stop]
        return Ranges(roots, roots + 1)


def nodes_at_level(skeleton: Skeleton, elements: Ints, level: int) -> Ints:
    """For each element, the ordinal of the node that holds it at this level, or -1."""
    nodes = np.append(skeleton.nodes, np.int32(-1))
    levels = np.append(skeleton.level[skeleton.nodes], -1)
    node = skeleton.nearest_nodes(elements)
    node[levels[node] < level] = -1
    while len(deeper := np.flatnonzero(levels[node] > level)):
        node[deeper] = skeleton.node_parent[node[deeper]]
    return nodes[node]


@dataclass(frozen=True)
class AtLevel(_Assigned):
    """A dummy has no element, so its hit is its real parent's element, at the dummy's level."""

    level: int

    def _assign(self, skeleton: Skeleton, elements: Ints) -> Ints:
        return nodes_at_level(skeleton, elements, self.level)

    def population(self, part: Part) -> Ranges:
        nodes = part.view.skeleton.nodes
        units = distinct(self._assign(part.view.skeleton, nodes[part.holds(nodes)]))
        return Ranges(units[units >= 0], units[units >= 0] + 1)

    def levels(self, skeleton: Skeleton, hits: Ints) -> Ints:
        return np.full(len(hits), self.level)

    def level_of(self, skeleton: Skeleton, hit: int) -> int:
        return self.level


@dataclass(frozen=True)
class OfKind(_Assigned):
    """A word belongs to the nearest node of this kind around it."""

    name: str
    views: Sequence[View] = field(compare=False)

    def _assign(self, skeleton: Skeleton, elements: Ints) -> Ints:
        kinds = kinds_of(next(view for view in self.views if view.skeleton is skeleton))
        is_reached = np.append(kinds.among([self.name])[kinds.of_node], True)
        node = skeleton.nearest_nodes(elements)
        while len(other := np.flatnonzero(~is_reached[node])):
            node[other] = skeleton.node_parent[node[other]]
        return np.append(skeleton.nodes, np.int32(-1))[node]

    def population(self, part: Part) -> Ranges:
        kinds, nodes = kinds_of(part.view), part.view.skeleton.nodes
        units = nodes[kinds.among([self.name])[kinds.of_node] & part.holds(nodes)]
        return Ranges(units, units + 1)


def parse_unit(text: str, parts: Sequence[Part] = ()) -> Unit:
    plain = {"fragment": Fragment(), "smallest": Unit(), "document": WholeDocument()}
    if text in plain:
        return plain[text]
    if text.startswith("level:"):
        level = _level("unit", text.removeprefix("level:"))
        views = [part.view for part in parts]
        return OfKind(level, views) if isinstance(level, str) else AtLevel(level)
    if found := re.fullmatch(r"tag:(\S+)", text):
        return Tagged(found[1])
    raise InputError(_("unit: use fragment, smallest, document, level:N or tag:NAME."))


def parse_levels(text: str) -> tuple[Levels, ...]:
    """`2`, `1-3`, `2-`, `series` or a list of these; nothing for all levels."""
    levels: list[Levels] = []
    for item in [] if text.strip() in ("", "all") else text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,3})\s*(?:([-–])\s*([0-9]{1,3})?\s*)?", item)
        if found and not (found[3] and int(found[3]) < int(found[1])):
            levels.append((int(found[1]), int(found[3] or (999 if found[2] else found[1]))))
        elif not found and kind_name(item):
            levels.append(str(_level("levels", item)))
        else:
            raise InputError(_("levels: use a level such as 2, or a range such as 1-3."))
    return tuple(levels)


def _level(parameter: str, text: str) -> Level:
    try:
        return read_level(text)
    except InputError as error:
        raise InputError(f"{parameter}: {error.cause}") from None


def level_names(unit: Unit, *levels: Levels | Level | None) -> list[str]:
    """The kinds that a request names."""
    named = [level for level in levels if isinstance(level, str)]
    return [*named, unit.name] if isinstance(unit, OfKind) else named
