"""XPath's axes, a set at a time, on any forest that is numbered in document order."""

from typing import Protocol

import numpy as np

from core.arrays import Ints, Mask, among, distinct

INVERSE = {
    "self": "self",
    "child": "parent",
    "descendant": "ancestor",
    "descendant-or-self": "ancestor-or-self",
    "following-sibling": "preceding-sibling",
    "following": "preceding",
}
INVERSE |= {inverse: axis for axis, inverse in INVERSE.items()}
DOWNWARD = ("child", "descendant", "descendant-or-self")
SIDEWAYS = ("following-sibling", "preceding-sibling", "following", "preceding")


class Forest(Protocol):
    parent: Ints
    end: Ints
    roots: Ints


def members(ordered: Ints, others: Ints) -> Mask:
    """Like `among`, for two sorted sets: the smaller one is looked up in the larger."""
    if len(ordered) <= len(others):
        return among(ordered, others)
    places = ordered.searchsorted(others)
    found = np.zeros(len(ordered), dtype=bool)
    found[places[ordered.take(places, mode="clip") == others]] = True
    return found


def on_axis(forest: Forest, axis: str, context: Ints, nodes: Ints) -> Mask:
    """Which of the nodes the axis reaches from some context node. Both are sorted sets."""
    if not len(context) or not len(nodes):
        return np.zeros(len(nodes), dtype=bool)
    if axis == "self":
        return members(nodes, context)
    if axis == "child":
        return among(forest.parent.take(nodes), context)
    if axis == "parent":
        return members(nodes, distinct(forest.parent.take(context)))
    if axis.startswith("descendant"):
        reach = np.maximum.accumulate(forest.end.take(context))
        last = context.searchsorted(nodes, "left" if axis == "descendant" else "right") - 1
        return (last >= 0) & (reach.take(last) > nodes)
    if axis.startswith("ancestor"):
        first = context.searchsorted(nodes, "right" if axis == "ancestor" else "left")
        return (first < len(context)) & (context.take(first, mode="clip") < forest.end.take(nodes))
    return _beside(forest, axis, context, nodes)


def _beside(forest: Forest, axis: str, context: Ints, nodes: Ints) -> Mask:
    def group(some: Ints) -> Ints:
        if axis.endswith("sibling"):
            # A root is its own group, which it shares with no other node's parent.
            return np.where(forest.parent[some] < 0, 2 * some + 1, 2 * forest.parent[some])
        return forest.roots.searchsorted(some, "right")

    size = 2 * len(forest.parent) + 1
    if axis.startswith("following"):
        earliest_end = np.full(size, size, dtype=np.int32)
        np.minimum.at(earliest_end, group(context), forest.end[context])
        return earliest_end[group(nodes)] <= nodes
    latest_start = np.full(size, -1, dtype=np.int32)
    np.maximum.at(latest_start, group(context), context)
    return latest_start[group(nodes)] >= forest.end[nodes]
