"""Evaluates an XPath's paths and predicates, for many documents and context nodes at once.

The documents that reach something exotic are marked `doubtful` and left to lxml. Documents never
affect each other, so the results in all the others are exact.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.arrays import EMPTY, Ints, Mask, among, distinct, joined
from search.xpath.axes import INVERSE, REVERSE, members, on_axis
from search.xpath.columns.decoder import NodeKind
from search.xpath.columns.strings import TooMuchError
from search.xpath.deadline import Deadline
from search.xpath.focus import Focus
from search.xpath.forests import ElementForest, NodeForest
from search.xpath.functions import Calculator
from search.xpath.node_sets import NodeSets, along_axis
from search.xpath.seeds import seeds_of
from search.xpath.steps import descends, from_document, reached
from search.xpath.tree import (
    ANY_NODE,
    HERE,
    NUMBER,
    Call,
    Document,
    Expression,
    Filter,
    Near,
    Number,
    Operation,
    Path,
    Step,
    Words,
    depends_on_context,
    is_positional,
    split_predicates,
    type_of,
    without_comparison,
)
from search.xpath.values import by_keys, by_words_or_distance, with_attribute_value


class Evaluator:
    def __init__(self, forest: ElementForest, deadline: Deadline) -> None:
        self.forest, self._deadline = forest, deadline
        self.doubtful = np.zeros_like(forest.documents)
        self.calculator = Calculator(forest, self.node_sets, self.test)

    def select(self, nodes: Expression, documents: Mask | None = None) -> Ints:
        """The sorted nodes of an expression that has no context node."""
        forest = self.forest
        documents = forest.documents if documents is None else documents
        match nodes:
            case Operation("|", operands):
                return distinct(joined([self.select(operand, documents) for operand in operands]))
            case Filter(base, predicates):
                found = self.select(base, documents)
                return self._filter(found, predicates, forest.places(found))
            case Path(Document(), (first, *_) as steps) if descends(first):
                found, steps = from_document(forest, steps, documents)
                found, steps = self._refine(found, steps[0]), steps[1:]
            case Path(Document(), steps):
                found = forest.document_nodes(self.root_elements(documents))
            case Path(start, steps) if isinstance(start, Expression):
                found = self.select(start, documents)
            case _:
                return self.give_up(self.root_elements(documents))
        for at in range(len(steps)):
            found = self._step(found, steps[at:])
        return found

    def root_elements(self, documents: Mask) -> Ints:
        return self.forest.from_elements(self.forest.view.skeleton.roots[documents])

    def give_up(self, nodes: Ints) -> Ints:
        self.doubtful[self.forest.places(nodes)] = True
        return EMPTY

    def _step(self, context: Ints, steps: tuple[Step, ...]) -> Ints:
        """Takes the first step. It may leave out nodes from which the others lead nowhere."""
        self._deadline.check()
        step, forest = steps[0], self.forest
        if not len(context):
            return EMPTY
        if step.axis == "namespace":
            return self.give_up(context)
        if step.axis == "descendant-or-self" and step.test == ANY_NODE:
            self.give_up(context[forest.are(NodeKind.ATTRIBUTE, context)])
        if not depends_on_context(step):
            return self._refine(reached(forest, context, step, seeds_of(forest, steps)), step)
        try:
            sets = self._step_from_each(context, step)
            return distinct(sets.nodes)
        except TooMuchError:
            if len(context) == 1:
                return self.give_up(context)
        return distinct(joined([self._step(half, steps) for half in np.array_split(context, 2)]))

    def _refine(self, nodes: Ints, step: Step) -> Ints:
        """By a step's predicates, where a node's position is the same from every context."""
        if not any(map(is_positional, step.predicates)):
            return self._filter(nodes, step.predicates, nodes)
        groups = nodes if step.axis in ("self", "parent") else self.forest.parent.take(nodes)
        return self._filter(nodes, step.predicates, np.where(groups < 0, -1 - nodes, groups))

    def _filter(self, nodes: Ints, predicates: Sequence[Expression], groups: Ints) -> Ints:
        return nodes[self._passing(nodes, predicates, groups)] if predicates else nodes

    def _passing(
        self, nodes: Ints, predicates: Sequence[Expression], groups: Ints, is_reverse: bool = False
    ) -> Ints:
        """The places of the nodes that pass. Positions count within a group."""
        left = np.arange(len(nodes))
        for predicate in predicates:
            focus = Focus(nodes.take(left))
            if is_positional(predicate):
                focus = Focus.among(focus.nodes, groups.take(left), is_reverse)
            if type_of(predicate) == NUMBER:
                predicate = Operation("=", (Call("position"), predicate))
            left = left[self.test(predicate, focus)]
        return left

    def _step_from_each(self, context: Ints, step: Step) -> NodeSets:
        """For a sorted set of context nodes."""
        forest, axis = self.forest, step.axis
        tests, positional = step.predicates, step.predicates[:0]
        if depends_on_context(step):
            tests, positional = split_predicates(step.predicates)
        found = self._step(context, (replace(step, predicates=tests),))
        sets = along_axis(forest, axis, context, found)
        if axis.endswith("sibling"):
            is_attribute = forest.are(NodeKind.ATTRIBUTE, context)
            sets = sets._replace(high=np.where(is_attribute, sets.low, sets.high))
        if not positional and axis != "preceding":
            return sets
        most, is_nearest = _reach(positional)
        if most is not None and axis == "preceding":
            most += int(forest.view.skeleton.depth.max()) + 2
        owners, places = sets.ends(most, is_nearest != (axis in REVERSE)).pairs()
        nodes = sets.nodes.take(places)
        if axis == "preceding":
            is_over = forest.end.take(nodes) <= context.take(owners)
            owners, nodes = owners[is_over], nodes[is_over]
        left = self._passing(nodes, positional, owners, axis in REVERSE)
        return NodeSets.grouped(owners[left], nodes[left], len(context))

    def node_sets(self, nodes: Expression, context: Ints) -> NodeSets:
        """What the expression selects from each of the context nodes."""
        count = len(context)
        if nodes == HERE:
            return NodeSets.single(context)
        if _is_absolute(nodes):
            places, documents = self.forest.places(context), np.zeros_like(self.doubtful)
            documents[places] = True
            found = self.select(nodes, documents)
            each = NodeSets.grouped(self.forest.places(found), found, len(documents))
            return each.chosen(places)
        match nodes:
            case Operation("|", operands):
                pairs = [_members(self.node_sets(operand, context)) for operand in operands]
                owners, found = map(joined, zip(*pairs, strict=True))
                return NodeSets.gathered(owners, found, count)
            case Filter(base, predicates):
                sets = self.node_sets(base, context)
                owners, found = _members(sets.ends(*_reach(predicates)))
                left = self._passing(found, predicates, owners)
                return NodeSets.grouped(owners[left], found[left], count)
            case Path(None, (first, *steps)):
                once, which = _once_each(context)
                sets = self._step_from_each(once, first).chosen(which)
            case Path(start, (*steps,)) if isinstance(start, Expression):
                sets = self.node_sets(start, context)
            case _:
                return NodeSets.grouped(EMPTY, self.give_up(context), count)
        for step in steps:
            owners, found = _members(sets)
            once, which = _once_each(found)
            before, found = _members(self._step_from_each(once, step).chosen(which))
            sets = NodeSets.gathered(owners.take(before), found, count)
        return sets

    def test(self, test: Expression, focus: Focus) -> Mask:
        """The expression's truth for each node."""
        self._deadline.check()
        if not len(focus.nodes):
            return np.zeros(0, dtype=bool)
        try:
            return self._test(without_comparison(test), focus)
        except TooMuchError:
            if len(focus.nodes) == 1:
                self.give_up(focus.nodes)
                return np.zeros(1, dtype=bool)
        halves = np.array_split(np.arange(len(focus.nodes)), 2)
        return joined([self.test(test, focus.chosen(half)) for half in halves])

    def _test(self, test: Expression, focus: Focus) -> Mask:
        forest, nodes = self.forest, focus.nodes
        match test:
            case Operation("and" | "or" | "|" as operator, operands):
                is_and = operator == "and"
                result = np.full(len(nodes), is_and)
                for operand in operands:
                    left = np.flatnonzero(result == is_and)
                    result[left] = self.test(operand, focus.chosen(left))
                return result
            case Call("not" | "boolean" as name, (argument,)):
                return self.test(argument, focus) != (name == "not")
            case Path(None, steps):
                once, which = _once_each(nodes)
                return members(once, self._leading_on(once, steps))[which]
            case Words() | Near():
                once, which = _once_each(forest.holders(nodes))
                passing = by_words_or_distance(forest.view, test, once)[which]
                return passing & forest.are(NodeKind.ELEMENT, nodes)
        known = None if isinstance(forest, NodeForest) else by_keys(forest.view, test, nodes)
        return self.calculator.truth(test, focus) if known is None else known

    def _leading_on(self, context: Ints, steps: tuple[Step, ...]) -> Ints:
        """Those of the sorted nodes from which the steps lead somewhere: there, then back."""
        if not steps or not len(context):
            return context
        forest, step = self.forest, steps[0]
        if (owners := with_attribute_value(forest.view, steps)) is not None:
            return context[members(context, forest.from_elements(owners))]
        if step.axis == "attribute" and not isinstance(forest, NodeForest):
            known = by_keys(forest.view, Path(None, steps), context)
            if known is not None:
                return context[known]
        if depends_on_context(step):
            sets = self._step_from_each(context, step)
            return context[
                sets.any(among(sets.nodes, self._leading_on(distinct(sets.nodes), steps[1:])))
            ]
        if step.axis.endswith("sibling"):
            context = context[~forest.are(NodeKind.ATTRIBUTE, context)]
        ends = self._leading_on(self._step(context, steps), steps[1:])
        return context[on_axis(forest, INVERSE.get(step.axis, "parent"), ends, context)]


def _is_absolute(nodes: Expression | Document | None) -> bool:
    match nodes:
        case Path(base) | Filter(base):
            return _is_absolute(base)
        case Operation("|", operands):
            return all(map(_is_absolute, operands))
    return isinstance(nodes, Document)


def _reach(predicates: Sequence[Expression]) -> tuple[int | None, bool]:
    """How many nodes the first predicate needs to see, and whether those are the first or last."""
    match predicates[0] if predicates else None:
        case Number(text) | Operation("=" | "<" | "<=", (Call("position"), Number(text))):
            return int(min(float(text), 2**29)), True
        case Call("last") | Operation("=", (Call("position"), Call("last"))):
            return 1, False
    return None, True


def _members(sets: NodeSets) -> tuple[Ints, Ints]:
    owners, places = sets.pairs()
    return owners, sets.nodes.take(places)


def _once_each(nodes: Ints) -> tuple[Ints, Ints]:
    """The nodes as a sorted set, and where each is in that."""
    if (nodes[1:] > nodes[:-1]).all():
        return nodes, np.arange(len(nodes))
    return np.unique(nodes, return_inverse=True)
