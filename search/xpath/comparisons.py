"""Comparisons in which a side has a set of values for each context: true if any pair passes."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Mask, among, distinct
from search.xpath.columns.strings import Strings
from search.xpath.node_sets import NodeSets
from search.xpath.tree import COMPARISONS


class Side(NamedTuple):
    sets: NodeSets
    values: Floats  # For each of the sets' `nodes`.


def numbered(*sides: Strings) -> list[Floats]:
    """A number for each string, which is the same for equal strings."""
    numbers: dict[bytes, int] = {}
    return [
        np.array([numbers.setdefault(text, len(numbers)) for text in side.encoded()], dtype=float)
        for side in sides
    ]


def any_pair(operator: str, left: Side, right: Side) -> Mask:
    if operator == "=":
        return _share_a_value(*sorted((left, right), key=lambda side: side.sets.sizes.sum()))
    if operator == "!=":
        ends = [reduced(side, end) for side in (left, right) for end in (np.minimum, np.maximum)]
        is_one_value = (ends[0] == ends[1]) & (ends[1] == ends[2]) & (ends[2] == ends[3])
        return (left.sets.sizes > 0) & (right.sets.sizes > 0) & ~is_one_value
    first, second = (np.fmin, np.fmax) if "<" in operator else (np.fmax, np.fmin)
    return COMPARISONS[operator](reduced(left, first), reduced(right, second))


def reduced(side: Side, combine: np.ufunc) -> Floats:
    """Each set's values in one, in document order. Of no values, the sum is 0 and all else NaN."""
    sets, which = side.sets.shared()
    owners, places = sets.pairs()
    result = np.zeros(len(sets.low))
    if combine is not np.add:
        result[:] = np.nan
        result[owners] = side.values.take(places)
    combine.at(result, owners, side.values.take(places))
    return result.take(which)


def _share_a_value(smaller: Side, larger: Side) -> Mask:
    values = distinct(larger.values)
    sets, which = larger.sets.shared()
    owners, places = sets.pairs()
    held = owners * np.int64(len(values)) + values.searchsorted(larger.values.take(places))
    owners, places = smaller.sets.pairs()
    asked = smaller.values.take(places)
    keys = which.take(owners) * np.int64(len(values)) + values.searchsorted(asked)
    result = np.zeros(len(which), dtype=bool)
    result[owners[among(asked, values) & among(keys, distinct(held))]] = True
    return result
