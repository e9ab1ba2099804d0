"""Lays out one node's children, old and new, within the gaps of the stored numbers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from itertools import pairwise

from documents.outline.shape import INNER, LEAF

# New nodes take only a small share of a gap, since more tend to follow.
_SPARE_SLOTS = 16


@dataclass(slots=True, eq=False)
class Node:
    """A row of the outline. One that is not yet placed has 0 for its numbers."""

    id: int = 0
    parent_id: int | None = None
    real_parent_id: int | None = None
    order: int = 0
    element: int | None = None
    nid: int = 0
    etid: int = 0
    dummy_id: int = LEAF
    level: int = 0
    lft: int = 0
    rght: int = 0
    label: str = ""
    code: str = ""
    is_renamed: bool = False
    kind: str = ""
    level_name: str = ""
    kind_rank: int = 0
    is_restricted: bool = False
    is_abridged: bool = False
    anchor: str = ""
    children: list["Node"] = field(default_factory=list)  # Only those that are to be placed.

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def height(self) -> int:
        return max((child.height + 1 for child in self.children), default=0)


FIELDS = [column.name for column in fields(Node) if column.name != "children"]
Edge = tuple[Node, str]  # A node, and "lft" or "rght".


def edges_below(
    parent: Node, children: list[Node], leaf_level: int, dummy: Callable[[Node, int], Node]
) -> Iterator[Edge]:
    """Sets levels and parents. Leaves above `leaf_level` share a chain, where the first stands."""
    is_short = parent.level + 1 < leaf_level
    short = [child for child in children if is_short and child.dummy_id == LEAF]
    for child in children:
        if is_short and child.dummy_id == LEAF:
            if child is short[0]:
                chain = [dummy(parent, level) for level in range(parent.level + 1, leaf_level)]
                yield from _chained(parent, chain, short)
            continue
        child.parent_id, child.level = parent.id, parent.level + 1
        yield child, "lft"
        if child.dummy_id == INNER:
            yield from edges_below(child, child.children, leaf_level, dummy)
        yield child, "rght"


def _chained(parent: Node, chain: list[Node], leaves: list[Node]) -> Iterator[Edge]:
    for above, link in pairwise([parent, *chain]):
        link.parent_id = above.id
        yield link, "lft"
    for leaf in leaves:
        leaf.parent_id, leaf.level = chain[-1].id, chain[-1].level + 1
        yield from ((leaf, "lft"), (leaf, "rght"))
    yield from ((link, "rght") for link in reversed(chain))


def are_in_order(edges: list[Edge]) -> bool:
    return all(low < high for low, high in pairwise(filter(None, (getattr(*at) for at in edges))))


def fill_gaps(places: list[tuple[Node, str]], low: int, high: int) -> bool:
    """Numbers the places that have 0, between their neighbours. False if there is no room.

    They keep close to the newer neighbour, since a series of inserts goes on away from it.
    """
    waiting: list[tuple[Node, str]] = []
    low_key = 0
    for place in [*places, None]:
        number, key = (high, 0) if place is None else (getattr(*place), place[0].id)
        if place and not number:
            waiting.append(place)
            continue
        step = (number - low) // (len(waiting) + _SPARE_SLOTS)
        if waiting and not step:
            return False
        first = number - len(waiting) * step if key > low_key else low + step
        for count, (node, name) in enumerate(waiting):
            setattr(node, name, first + count * step)
        low, low_key, waiting = number, key, []
    return True
