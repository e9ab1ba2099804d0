"""Kernels on sorted arrays."""

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Int32s, Int64s, kernel


@kernel
def seek(ordered: Int32s, wanted: int, near: int) -> int:
    """`searchsorted`, in a time that grows only with the distance from `near`."""
    low, high, step = near - 1, near, 1
    while high < len(ordered) and ordered[high] < wanted:
        low, high, step = high, high + step, 2 * step
    while low >= 0 and ordered[low] >= wanted:
        low, high, step = low - step, low, 2 * step
    low, high = max(low, -1), min(high, len(ordered))
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if ordered[middle] < wanted else (low, middle)
    return high


@kernel
def places_among(ordered: Int32s, values: Int32s) -> Ints:
    """`searchsorted` for values that are mostly in order: each is sought where the one before,
    and an even spread, would have it."""
    places, place, last = np.zeros(len(values), np.int32), 0, 0
    for at in range(len(values) if len(ordered) else 0):
        place += (values[at] - last) * len(ordered) // (max(ordered[-1], 0) + 1)
        places[at] = place = seek(ordered, values[at], min(max(place, 0), len(ordered)))
        last = values[at]
    return places


@kernel
def counts_between(ordered: Int32s, edges: Int32s) -> Ints:
    """How many lie from each of the sorted edges up to the next."""
    counts, low = np.empty(len(edges) - 1, np.int32), seek(ordered, edges[0], 0)
    for at in range(len(counts)):
        high = seek(ordered, edges[at + 1], low)
        counts[at], low = high - low, high
    return counts


@kernel
def places_between(ordered: Int32s, edges: Int32s, chosen: Int64s) -> Ints:
    """The places of those that lie from one of the chosen edges, in order, up to the next."""
    places, count, at = np.empty(len(ordered), np.int64), 0, 0
    for edge in chosen:
        at = seek(ordered, edges[edge], at)
        while at < len(ordered) and ordered[at] < edges[edge + 1]:
            places[count], count, at = at, count + 1, at + 1
    return places[:count]


@kernel
def count_distinct(ordered: Int32s) -> int:
    count, last = 0, -1
    for value in ordered:
        count, last = count + (value != last), value
    return count


@kernel
def stable_order(values: Int32s) -> Ints:
    """A stable `argsort` that merges the runs that are in order already: one pass, if all are.

    Numba's own takes seconds to compile.
    """
    count = len(values)
    order, merged = np.empty(count, np.int32), np.empty(count, np.int32)
    bounds, runs = np.empty(count + 1, np.int32), 0
    for at in range(count):
        order[at] = bounds[runs] = at
        runs += at == 0 or values[at] < values[at - 1]
    while runs > 1:
        bounds[runs] = count
        for run in range(0, runs, 2):
            left, middle, high = bounds[run], bounds[run + 1], bounds[min(run + 2, runs)]
            bounds[run // 2], right = left, middle
            for at in range(left, high):
                if right == high or (left < middle and values[order[left]] <= values[order[right]]):
                    merged[at], left = order[left], left + 1
                else:
                    merged[at], right = order[right], right + 1
        order, merged, runs = merged, order, (runs + 1) // 2
    return order
