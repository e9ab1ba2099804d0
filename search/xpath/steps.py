"""Finds the nodes that a step's axis and node test give, by whichever way visits the fewest."""

import numpy as np

from core.arrays import Ints, Mask, distinct, ranges
from search.xpath.axes import DOWNWARD, SIDEWAYS, ancestors, children_of, on_axis
from search.xpath.columns.decoder import NodeKind
from search.xpath.forests import ElementForest
from search.xpath.seeds import asked_text, seeds_of
from search.xpath.tree import ANY_NODE, Name, Step, depends_on_context, is_element_step

# Up to this many nodes below each, on average, are quicker to walk than to look up in.
_FEW_BELOW = 8
# A look-up costs as much as walking so many, whatever it finds.
_FEW = 2000


def from_document(
    forest: ElementForest, steps: tuple[Step, ...], documents: Mask
) -> tuple[Ints, tuple[Step, ...]]:
    """Takes as many steps as it can on the paths alone. Gives back the last of them, whose
    predicates are still to be tested, and the others."""
    taken = 1
    while taken < len(steps) and _is_plain(steps[taken - 1]) and descends(steps[taken]):
        taken += 1
    table, chain = forest.paths, tuple((step.axis, _name(step).local) for step in steps[:taken])
    paths, steps = table.matching(chain), steps[taken - 1 :]
    seeds = seeds_of(forest, steps)
    elements = table.elements(paths) if seeds is None else table.on_paths(seeds, paths)
    if documents is not forest.documents:
        elements = elements[documents.take(table.document_of.take(elements))]
    nodes = forest.from_elements(elements)
    return forest.passing(nodes, steps[0]) if _name(steps[0]).namespace else nodes, steps


def reached(forest: ElementForest, context: Ints, step: Step, seeds: Ints | None) -> Ints:
    """From any of the sorted context nodes. With `seeds`, elements outside them may be left out."""
    axis = step.axis
    if axis == "attribute":
        return forest.passing(forest.attributes(context), step)
    if axis == "self":
        return forest.passing(context, step)
    if axis == "parent":
        parents = forest.parent.take(context)
        if step.test == ANY_NODE and (parents < 0).any():
            forest.document_nodes(context)  # Which a forest of elements does not have.
        return forest.passing(distinct(parents[parents >= 0]), step)
    if axis.startswith("ancestor"):
        return forest.passing(ancestors(forest, context, axis != "ancestor"), step)
    if axis.endswith("sibling"):
        context = context[~forest.are(NodeKind.ATTRIBUTE, context)]
    if axis == "child" and (seeds is None or len(seeds) > len(context)) and not asked_text(step):
        children = children_of(context, forest.end, most := _FEW_BELOW * len(context) + _FEW)
        if len(children) < most:
            children = forest.passing(children[~forest.are(NodeKind.ATTRIBUTE, children)], step)
            return np.sort(children)
    nodes = _candidates(forest, context, step, seeds) if len(context) else context
    return nodes[on_axis(forest, axis, context, nodes)]


def _candidates(forest: ElementForest, context: Ints, step: Step, seeds: Ints | None) -> Ints:
    """Sorted nodes that pass the node test, among which are all that the axis reaches."""
    if seeds is not None:
        return forest.passing(forest.from_elements(seeds), step)
    if (value := asked_text(step)) is not None:
        return forest.possible_texts(value)
    table, ends = forest.paths, forest.end.take(context)
    if step.axis in DOWNWARD and (ends - context).sum() <= _FEW_BELOW * len(context):
        inside = ranges(context, ends - context)
        inside = inside if (context[1:] >= ends[:-1]).all() else distinct(inside)
        return forest.passing(inside[~forest.are(NodeKind.ATTRIBUTE, inside)], step)
    if not is_element_step(step):
        if step.axis in SIDEWAYS:
            context = forest.document_nodes(context[[0, -1]])
            ends = forest.end.take(context)
        return forest.between(context.item(0), int(ends.max()), step)
    paths = table.named(_name(step).local)
    if step.axis in DOWNWARD and not forest.are(NodeKind.DOCUMENT, context).any():
        paths = paths[on_axis(table, step.axis, table.paths_of(forest.holders(context)), paths)]
    nodes = forest.from_elements(table.elements(paths))
    return forest.passing(nodes, step) if _name(step).namespace else nodes


def descends(step: Step) -> bool:
    return step.axis in DOWNWARD and is_element_step(step) and not depends_on_context(step)


def _name(step: Step) -> Name:
    return step.test if isinstance(step.test, Name) else Name()


def _is_plain(step: Step) -> bool:
    return not step.predicates and not _name(step).namespace
