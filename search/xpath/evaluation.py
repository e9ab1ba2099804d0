"""Evaluates an XPath on the index, for all of a view's documents at once.

Where the index cannot decide, the documents that have come so far are marked `doubtful` and left
to lxml. Documents never affect each other, so the results in all the others are exact.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from core.arrays import EMPTY, Ints, Mask, distinct, joined
from documents.storage.flags import SPANS
from search.index.keys import attribute_key, namespace_key
from search.index.view import View
from search.xpath.arithmetic import Positions, calculate, positions_in
from search.xpath.axes import DOWNWARD, INVERSE, SIDEWAYS, members, on_axis
from search.xpath.deadline import Deadline
from search.xpath.distance import nearest_distances
from search.xpath.paths import PathTable
from search.xpath.tree import (
    ANY_NODE,
    COMPARISONS,
    NUMBER,
    Call,
    Document,
    Expression,
    Filter,
    Name,
    Near,
    Operation,
    Path,
    Step,
    String,
    Words,
    is_element_step,
    is_named_attribute,
    is_positional,
    split_attribute,
    type_of,
)
from search.xpath.values import may_have_value, with_other_value, with_value
from search.xpath.words import WordBitmaps

Comparison = tuple[str, str]  # `=` or `!=`, and a string.


class Evaluator:
    def __init__(self, view: View, candidates: Mask, deadline: Deadline) -> None:
        self._view, self._skeleton, self._table = view, view.skeleton, view.derived(PathTable)
        self._candidates, self._deadline = candidates, deadline
        self.doubtful = np.zeros_like(candidates)

    def select(self, nodes: Expression | Document | None) -> Ints:
        """The sorted elements of an expression that has no context node."""
        match nodes:
            case Operation("|", operands):
                return distinct(joined([self.select(operand) for operand in operands]))
            case Filter(base, predicates):
                return self._filter(self.select(base), predicates, self._table.document_of)
            case Path(Document(), (first, *_) as steps) if _descends(first):
                elements, steps = self._from_document(steps)
            case Path(Path() | Filter() | Operation() as start, steps):
                elements = self.select(start)
            case _:
                return self._give_up(self._skeleton.roots)
        for step in steps:
            elements = self._step(elements, step)
        return elements

    def _give_up(self, elements: Ints) -> Ints:
        if len(elements):
            self.doubtful |= self._table.documents_of(elements) & self._candidates
        return EMPTY

    def _undecided(self, elements: Ints) -> Mask:
        self._give_up(elements)
        return np.zeros(len(elements), dtype=bool)

    def _from_document(self, steps: tuple[Step, ...]) -> tuple[Ints, tuple[Step, ...]]:
        """Takes as many steps as it can on the paths alone, and gives back the others."""
        taken = 1
        while taken < len(steps) and _is_plain(steps[taken - 1]) and _descends(steps[taken]):
            taken += 1
        chain = tuple((step.axis, _name(step).local) for step in steps[:taken])
        paths, key = self._table.matching(chain), _leading_key(steps[taken - 1])
        if key is None:
            elements = self._table.elements(paths)
        else:
            elements = self._table.on_paths(self._view.elements(key), paths)
        if not self._candidates.all():
            elements = elements[self._candidates.take(self._table.document_of.take(elements))]
        return self._refine(elements, steps[taken - 1]), steps[taken:]

    def _step(self, context: Ints, step: Step) -> Ints:
        self._deadline.check()
        if not len(context):
            return EMPTY
        if step.test == ANY_NODE and step.axis == "parent":
            self._give_up(context[self._skeleton.parent[context] < 0])
        elif not is_element_step(step):
            return self._give_up(context)
        table = self._table
        paths = table.named(_name(step).local)
        if step.axis not in SIDEWAYS:
            paths = paths[on_axis(table, step.axis, table.paths_of(context), paths)]
        elements = table.elements(paths)
        return self._refine(elements[on_axis(self._skeleton, step.axis, context, elements)], step)

    def _refine(self, elements: Ints, step: Step) -> Ints:
        if namespace := _name(step).namespace:
            is_inside = members(elements, self._view.elements(namespace_key(namespace)))
            # The bare ancestor of a visible part has no keys.
            self._give_up(elements[~is_inside & (self._skeleton.flags[elements] & SPANS > 0)])
            elements = elements[is_inside]
        by_parent = step.axis == "child" or step.counts_siblings
        return self._filter(elements, step.predicates, self._skeleton.parent if by_parent else None)

    def _filter(self, elements: Ints, predicates: Sequence[Expression], group: Ints | None) -> Ints:
        """Positions count among the elements of one `group`."""
        for predicate in predicates:
            positions = None
            if is_positional(predicate):
                if group is None:
                    return self._give_up(elements)
                groups = group.take(elements)
                positions = positions_in(np.where(groups < 0, -1 - elements, groups))
            if type_of(predicate) == NUMBER:
                predicate = Operation("=", (Call("position"), predicate))
            elements = elements[self.test(predicate, elements, positions)]
        return elements

    def test(self, test: Expression, elements: Ints, positions: Positions | None = None) -> Mask:
        """The expression's truth for each of the sorted elements."""
        self._deadline.check()
        if not len(elements):
            return np.zeros(0, dtype=bool)
        match test:
            case Operation("and" | "or" | "|" as operator, operands):
                is_and = operator == "and"
                result = np.full(len(elements), is_and)
                for operand in operands:
                    left = np.flatnonzero(result == is_and)
                    places = positions and (positions[0][left], positions[1][left])
                    result[left] = self.test(operand, elements[left], places)
                return result
            case Call("not" | "boolean" as name, (argument,)):
                return self.test(argument, elements, positions) != (name == "not")
            case Call("true" | "false" as name):
                return np.full(len(elements), name == "true")
            case Path():
                return self._reaches(test, elements, None)
            case Operation("=" | "!=" as operator, (Path() as path, String(value))):
                return self._reaches(path, elements, (operator, value))
            case Operation(operator) if operator in COMPARISONS:
                compared = calculate(test, positions, partial(self._count, elements))
                if compared is not None:
                    return np.broadcast_to(compared, len(elements))
            case Words(plan, is_own):
                bitmaps = WordBitmaps(self._view, plan)
                return bitmaps.leaves(elements) if is_own else bitmaps.subtrees(elements)
            case Near(name, operator, edges):
                targets = self._table.elements(self._table.named(name))
                distances = nearest_distances(self._skeleton, elements, targets)
                return COMPARISONS[operator](distances, edges) & ~np.isnan(distances)
        return self._undecided(elements)

    def _count(self, elements: Ints, step: Step) -> Ints:
        found, low, high = self._step(elements, step), elements, self._skeleton.end[elements]
        if step.axis == "child":
            found, low, high = np.sort(self._skeleton.parent[found]), elements - 1, elements + 1
        return found.searchsorted(high) - found.searchsorted(low, "right")

    def _reaches(self, path: Path, elements: Ints, comparison: Comparison | None) -> Mask:
        """Walks the path from all the elements at once, then back from where it ended well."""
        steps, attribute = split_attribute(path.steps)
        if isinstance(path.start, Document):
            ends = self._ending(self.select(Path(path.start, steps)), attribute, comparison)
            return self._table.documents_of(ends).take(self._table.document_of.take(elements))
        if path.start is not None:
            return self._undecided(elements)
        visited = [elements]
        for step in steps:
            visited.append(self._step(visited[-1], step))
        reached = self._ending(visited.pop(), attribute, comparison)
        for step, before in zip(steps[::-1], visited[::-1], strict=True):
            if len(reached):
                reached = before[on_axis(self._skeleton, INVERSE[step.axis], reached, before)]
        return members(elements, reached)

    def _ending(
        self, elements: Ints, attribute: Step | None, comparison: Comparison | None
    ) -> Ints:
        """The elements that have the attribute, if any, and in which the comparison holds."""
        if not len(elements) or not (attribute or comparison):
            return elements
        operator, value = comparison or ("=", None)
        if attribute is None:
            assert value is not None
            self._give_up(may_have_value(self._view, elements, value))
            return elements[members(elements, with_value(self._view, value)) == (operator == "=")]
        name = _name(attribute)
        assert name.local is not None
        if operator == "!=" and value is not None:
            holders = with_other_value(self._view, name.local, value)
        else:
            holders = self._view.elements(attribute_key(name.local, value))
        elements = elements[members(elements, holders)]
        # The keys have local names only.
        return self._give_up(elements) if name.namespace or attribute.predicates else elements


def _leading_key(step: Step) -> str | None:
    """Of `x[@a='v']`: the few elements with the attribute are a better start than every `x`."""
    match step.predicates:
        case (Operation("=", (Path(None, (only,)), String(value))), *_) if is_named_attribute(only):
            return attribute_key(str(_name(only).local), value)
    return None


def _name(step: Step) -> Name:
    return step.test if isinstance(step.test, Name) else Name()


def _descends(step: Step) -> bool:
    return step.axis in DOWNWARD and is_element_step(step)


def _is_plain(step: Step) -> bool:
    return not step.predicates and not _name(step).namespace
