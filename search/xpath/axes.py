"""XPath's axes, a set at a time, on any forest that is numbered in document order."""

from typing import Protocol

import numpy as np

from core.arrays import Ints, Mask, among, distinct, first_of_runs, joined
from core.compiled.kernel import Int32s, kernel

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
REVERSE = ("ancestor", "ancestor-or-self", "preceding-sibling", "preceding")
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
        if len(nodes) < len(forest.parent) // 200:
            return among(forest.parent.take(nodes), context)
        # The extra last entry is what a root's parent, -1, finds.
        is_context = np.zeros(len(forest.parent) + 1, dtype=bool)
        is_context[context] = True
        return is_context.take(forest.parent.take(nodes))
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


def ancestors(forest: Forest, nodes: Ints, with_self: bool) -> Ints:
    """Of sorted nodes."""
    found = _ancestors(nodes, forest.parent)
    return distinct(joined([found, nodes]) if with_self else found)


@kernel
def _ancestors(nodes: Int32s, parent: Int32s) -> Ints:
    """Once each: what starts before the last node is above that too, or above none of the rest."""
    found, count, last = np.empty(len(parent), np.int32), 0, 0
    for node in nodes:
        above = parent[node]
        while above >= last:
            found[count], count, above = above, count + 1, parent[above]
        last = node
    return found[:count]


@kernel
def children_of(context: Int32s, end: Int32s, most: int) -> Ints:
    """With attributes, for each node in turn. Stops after `most`."""
    children, count = np.empty(most, np.int32), 0
    for node in context:
        child = node + 1
        while child < end[node] and count < most:
            children[count], count, child = child, count + 1, end[child]
    return children[:count]


def _beside(forest: Forest, axis: str, context: Ints, nodes: Ints) -> Mask:
    """Within a group of siblings or a document, one context node reaches all that any does."""

    def group(some: Ints) -> Ints:
        if axis.endswith("sibling"):
            parents = forest.parent.take(some)
            return np.where(parents < 0, -1 - some, parents)
        return forest.roots.searchsorted(some, "right")

    order = group(context).argsort(kind="stable")
    context = context.take(order)
    firsts = np.flatnonzero(first_of_runs(groups := group(context)))
    groups, wanted = groups.take(firsts), group(nodes)
    at = groups.searchsorted(wanted).clip(max=len(groups) - 1)
    if axis.startswith("following"):
        is_beside = np.minimum.reduceat(forest.end.take(context), firsts).take(at) <= nodes
    else:
        is_beside = np.maximum.reduceat(context, firsts).take(at) >= forest.end.take(nodes)
    return is_beside & (groups.take(at) == wanted)
