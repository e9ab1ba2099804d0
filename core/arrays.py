"""Small NumPy building blocks for trees that are kept as arrays in document order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Ints = NDArray[Any]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

EMPTY: Ints = np.zeros(0, dtype=np.int32)


class Tree(NamedTuple):
    parent: Ints  # -1 for a root.
    end: Ints  # One past the last descendant.
    by_depth: Ints  # Breadth-first order, in which siblings are neighbours.
    depth_start: Ints  # Where each depth starts in `by_depth`.


def tree_from_depths(depth: Ints) -> Tree:
    """The forest whose nodes, in document order, have these depths."""
    count = len(depth)
    by_depth = np.argsort(depth.astype(np.int16), kind="stable").astype(np.int32)
    depth_start = offsets(np.bincount(depth))
    is_first = np.ones(count, dtype=bool)
    is_first[1:] = depth[1:] > depth[:-1]
    is_first = is_first.take(by_depth)
    # A first child follows its parent; its later siblings follow it breadth-first.
    parents = spread(by_depth[is_first] - 1, np.flatnonzero(is_first), count)
    parent = np.empty(count, dtype=np.int32)
    parent[by_depth] = parents
    end = np.empty(count, dtype=np.int32)
    end[by_depth[:-1]] = by_depth[1:]
    last = np.flatnonzero(np.append(is_first[1:], True)) if count else EMPTY
    last_nodes, last_parents = by_depth[last], parents[last]
    bounds = np.searchsorted(last, depth_start).tolist()
    end[last_nodes[:1]] = count
    for low, high in pairwise(bounds[1:]):
        end[last_nodes[low:high]] = end[last_parents[low:high]]
    return Tree(parent, end, by_depth, depth_start)


def offsets(counts: Ints | Sequence[int]) -> Ints:
    """Where each of consecutive runs starts, and last where they all end."""
    result = np.zeros(len(counts) + 1, dtype=np.int32)
    result[1:] = counts
    return np.add.accumulate(result, out=result)


def gaps(starts: Ints, length: int) -> Ints:
    """From each start to the next, and from the last to `length`."""
    result = np.empty_like(starts)
    result[:-1], result[-1:] = starts[1:], length
    return np.subtract(result, starts, out=result)


def spread(values: Ints, starts: Ints, length: int) -> Ints:
    """Each value, repeated from its start up to the next start."""
    return values.repeat(gaps(starts, length))


def ranges(starts: Ints, counts: Ints) -> Ints:
    """The concatenation of `range(start, start + count)` for each pair."""
    bounds = offsets(counts)
    return (starts - bounds[:-1]).repeat(counts) + np.arange(bounds[-1], dtype=np.int32)


def covered(starts: Ints, ends: Ints, length: int, weights: Ints | int = 1) -> Ints:
    """For each index, the summed weight of the half-open ranges that hold it."""
    steps = np.zeros(length + 1, dtype=np.int32)
    np.add.at(steps, starts, weights)
    np.subtract.at(steps, ends, weights)
    return np.cumsum(steps[:-1], dtype=np.int32)


def marked(chosen: Ints, length: int) -> Mask:
    is_chosen = np.zeros(length, dtype=bool)
    is_chosen[chosen] = True
    return is_chosen


def narrowed(counts: Ints) -> Ints:
    """In 16 bits if they fit. For long arrays that are kept, and only looked up."""
    return counts.astype(np.uint16) if counts.max(initial=0) < 2**16 else counts


def first_of_runs(values: Ints) -> Mask:
    is_first = np.empty(len(values), dtype=bool)
    is_first[:1] = True
    np.not_equal(values[1:], values[:-1], out=is_first[1:])
    return is_first


def count_runs(values: Ints) -> int:
    return int(np.count_nonzero(values[1:] != values[:-1])) + bool(len(values))


def distinct(values: Ints) -> Ints:
    """Sorted and without repeats; much faster than `np.unique` on integers."""
    ordered = values.copy()
    ordered.sort()
    return ordered[first_of_runs(ordered)]


def among(values: Ints, ordered: Ints) -> Mask:
    """Which values the sorted array holds."""
    if not len(ordered):
        return np.zeros(len(values), dtype=bool)
    return ordered.take(ordered.searchsorted(values), mode="clip") == values


def joined(arrays: Sequence[Ints]) -> Ints:
    if len(arrays) == 1:
        return arrays[0]
    return np.concatenate(arrays) if arrays else EMPTY


def common_ancestors(first: Ints, second: Ints, parent: Ints, end: Ints) -> Ints:
    """The lowest common ancestor of each pair, which must share a root."""
    found = first.copy()
    pending = np.flatnonzero(first != second)
    while len(pending):
        here, other = found[pending], second[pending]
        pending = pending[(other < here) | (other >= end[here])]
        found[pending] = parent[found[pending]]
    return found


def batched_by_size(
    things: Iterable[T], size_of: Callable[[T], int], full: int
) -> Iterator[list[T]]:
    """A batch ends with the thing that makes it `full`."""
    batch, size = [], 0
    for thing in things:
        batch.append(thing)
        if (size := size + size_of(thing)) >= full:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
