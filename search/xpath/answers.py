"""Answers an XPath on one part of the corpus: filters first, then the index, then lxml."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.arrays import EMPTY, Ints, offsets
from documents.access.rules import Access
from search.index.corpus import Part
from search.xpath.deadline import Deadline
from search.xpath.evaluation import Evaluator
from search.xpath.fallback import parse_and_evaluate
from search.xpath.filters import STAGES, candidate_documents, needs_of
from search.xpath.paths import PathTable
from search.xpath.tree import (
    HERE,
    NODES,
    Call,
    Expression,
    Name,
    Number,
    Operation,
    Path,
    Step,
    String,
    split_attribute,
    type_of,
    with_predicate,
)
from search.xpath.worker import Item, Outcome

PLAN_FIELDS = (*STAGES, "parsed")


class StoredAttribute(NamedTuple):
    """A result from the index, whose value is read only if it is shown."""

    local: str
    value: str | None


@dataclass
class Answer:
    part: Part
    plan: list[int]  # As in `PLAN_FIELDS`.
    sizes: Ints  # The number of results in each of the view's documents.
    indexed: Ints  # The elements of the results that the index gave.
    attribute: StoredAttribute | None  # If those results are attributes of the elements.
    parsed: dict[int, Outcome]  # By the document's place in the view.

    def results(self, listed: range) -> list[tuple[int, Item | StoredAttribute]]:
        """A range of the results in document order, each with its element."""
        before, roots = offsets(self.sizes), self.part.view.skeleton.roots
        numbers = np.arange(max(listed.start, 0), min(listed.stop, before.item(-1)))
        places = before.searchsorted(numbers, "right") - 1
        results: list[tuple[int, Item | StoredAttribute]] = []
        for place, at in zip(places.tolist(), (numbers - before[places]).tolist(), strict=True):
            if outcome := self.parsed.get(place):
                element = roots.item(place) + outcome.elements.item(at)
                results.append((element, outcome.items.get(at, Item())))
            else:
                element = self.indexed.item(self.indexed.searchsorted(roots[place]) + at)
                results.append((element, self.attribute or Item()))
        return results


class Query:
    """A node set or its count, or else a string or number, which is one result a document."""

    def __init__(self, expression: Expression, access: Access) -> None:
        self._expression, self._access = expression, access
        self._need = needs_of(expression)
        self._nodes = expression if type_of(expression) == NODES else None
        if isinstance(expression, Call) and expression.name == "count":
            self._nodes = expression.arguments[0]
        self._deadline = Deadline()

    def answer(self, part: Part, listed: range = range(0)) -> Answer:
        """Counts all of the part's results. Only the `listed` ones can be asked for."""
        view = part.view
        stages = candidate_documents(self._need, part, self._deadline)
        doubtful, indexed, attribute = stages[-1], EMPTY, None
        if self._nodes and doubtful.any():
            elements, attribute = _attribute_results(self._nodes)
            evaluator = Evaluator(view, stages[-1], self._deadline)
            indexed, doubtful = evaluator.select(elements), evaluator.doubtful
            if doubtful.any():
                indexed = indexed[~doubtful[view.derived(PathTable).document_of[indexed]]]
            indexed = indexed if part.is_whole else indexed[part.holds(indexed)]
        sizes = np.diff(indexed.searchsorted(view.skeleton.roots), append=len(indexed))
        places = np.flatnonzero(doubtful)
        # lxml counts by itself, unless only what lies inside a node counts.
        asked = self._nodes if self._nodes and view.skeleton.depth[part.low] else self._expression
        most = listed.stop if listed else 0
        outcomes = parse_and_evaluate(asked, part, places, self._access, self._deadline, most)
        parsed, indexed_before, parsed_before = {}, offsets(sizes), 0
        for place, outcome in zip(places.tolist(), outcomes, strict=True):
            is_count = self._nodes and asked is not self._nodes
            sizes[place] = outcome.items[0].value if is_count else outcome.size
            parsed_before += outcome.size
            if not self._nodes or indexed_before.item(place) + parsed_before > listed.start:
                parsed[place] = outcome
        plan = [int(np.count_nonzero(documents)) for documents in (*stages, doubtful)]
        return Answer(part, plan, sizes, indexed, attribute, parsed)


def _attribute_results(expression: Expression) -> tuple[Expression, StoredAttribute | None]:
    """`a/@b` as the elements `a[@b]` and the name of their attribute; anything else as it is."""
    if not isinstance(expression, Path):
        return expression, None
    steps, last = split_attribute(expression.steps)
    match last:
        case Step(_, Name(str(local), None), (*tests, Number("1"))) if steps:
            owners = Path(expression.start, steps)
            attribute = Path(None, (replace(last, predicates=()),))
            match tests:
                case []:
                    return with_predicate(owners, attribute), StoredAttribute(local, None)
                case [Operation("=", (context, String() as value))] if context == HERE:
                    test = Operation("=", (attribute, value))
                    return with_predicate(owners, test), StoredAttribute(local, value.text)
    return expression, None
