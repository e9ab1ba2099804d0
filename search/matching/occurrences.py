"""Where a word, a phrase or an attribute occurs in a view, as parallel arrays."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import (
    EMPTY,
    Floats,
    Ints,
    Mask,
    first_of_runs,
)
from core.compiled.ordered import count_distinct
from documents.storage.skeleton import Skeleton
from search.index.postings import Impacts, Postings

NO_POSITION = -1


class Occurrences(NamedTuple):
    keys: Ints  # Sorted. What hits are matched against: the element, unless a unit maps it.
    elements: Ints  # The smallest element that holds all of the occurrence.
    positions: Ints  # Of its first token; NO_POSITION for an attribute.
    lengths: Ints
    weights: Floats
    # For phrases that take jumps: tables with the position of each word, sorted by the first.
    routes: tuple[Ints, ...] = ()
    stem: tuple[Impacts, int] | None = None  # As in `Postings`, if these are just those.

    def take(self, chosen: Ints | Mask | slice) -> "Occurrences":
        keys, elements, positions, lengths, weights, routes, _stem = self
        return Occurrences(
            keys[chosen],
            elements[chosen],
            positions[chosen],
            lengths[chosen],
            weights[chosen],
            routes,
        )

    def count_holders(self) -> int:
        return self.stem[0].holders.item(self.stem[1]) if self.stem else count_distinct(self.keys)

    def between(self, starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
        return self.keys.searchsorted(starts), self.keys.searchsorted(stops)

    def any_between(self, starts: Ints, stops: Ints) -> Mask:
        if not len(self.keys):
            return np.zeros(len(starts), dtype=bool)
        following = self.keys.take(self.keys.searchsorted(starts), mode="clip")
        return (following >= starts) & (following < stops)


NOWHERE = Occurrences(EMPTY, EMPTY, EMPTY, EMPTY, np.zeros(0))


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


@lru_cache(maxsize=256)
def _endless(value: float, dtype: type) -> Ints:
    return np.broadcast_to(np.array(value, dtype), 2**31)


def merged(parts: list[Occurrences]) -> Occurrences:
    parts = [part for part in parts if len(part.keys)]
    if len(parts) < 2:
        return parts[0] if parts else NOWHERE
    _keys, *columns, routes, _stems = zip(*parts, strict=True)
    found = in_order(*map(np.concatenate, columns))
    return found._replace(routes=sum(routes, ())) if any(routes) else found


def in_order(elements: Ints, positions: Ints, lengths: Ints, weights: Floats) -> Occurrences:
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


def alike(elements: Ints, positions: Ints, weight: float, length: int = 1) -> Occurrences:
    count = len(elements)
    lengths, weights = _endless(length, np.int32)[:count], _endless(weight, np.float64)[:count]
    return Occurrences(elements, elements, positions, lengths, weights)


def of_word(postings: Postings) -> Occurrences:
    elements, count = postings.elements, len(postings.elements)
    if not count:
        return NOWHERE
    return Occurrences(
        elements, elements, postings.positions, _ONES[:count], _WHOLE[:count], (), postings.stem
    )


_ONES, _WHOLE = _endless(1, np.int32), _endless(1.0, np.float64)
