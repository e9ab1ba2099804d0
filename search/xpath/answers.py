"""Answers an XPath on one part of the corpus: filters first, then the index, then lxml."""

from dataclasses import dataclass, field

import numpy as np

from core.arrays import Ints, Mask, distinct, joined, offsets
from documents.access.rules import Access
from search.index.corpus import Part
from search.xpath.columns.decoder import NodeKind
from search.xpath.columns.strings import TooMuchError
from search.xpath.deadline import Deadline
from search.xpath.evaluation import Evaluator
from search.xpath.fallback import parse_and_evaluate
from search.xpath.filters import STAGES, candidate_documents, needs_of
from search.xpath.focus import Focus
from search.xpath.forests import ElementForest, NeedsColumnsError, shown_strings
from search.xpath.shelf import node_forests
from search.xpath.tree import NODES, NUMBER, Call, Expression, reads_text, type_of
from search.xpath.worker import Item, Outcome

PLAN_FIELDS = (*STAGES, "parsed")


@dataclass
class Answer:
    part: Part
    sizes: Ints  # The number of results in each of the view's documents.
    doubtful: Mask  # The documents that are left to lxml.
    plan: list[int] = field(default_factory=list)  # As in `PLAN_FIELDS`.
    selected: list[tuple[ElementForest, Ints]] = field(default_factory=list)
    # By the document's place in the view: what lxml gave, and any string or number.
    outcomes: dict[int, Outcome] = field(default_factory=dict)

    def results(self, listed: range) -> list[tuple[int, Item]]:
        """A range of the results in document order, each with its element."""
        before, roots = offsets(self.sizes), self.part.view.skeleton.roots
        numbers = np.arange(max(listed.start, 0), min(listed.stop, before.item(-1)))
        places = before.searchsorted(numbers, "right") - 1
        within = numbers - before[places]
        results: dict[int, tuple[int, Item]] = {}
        for forest, nodes in self.selected if len(numbers) else ():
            is_indexed = forest.documents & ~self.doubtful
            mine = np.flatnonzero(is_indexed[places])
            found = nodes[offsets(self.sizes * is_indexed)[places[mine]] + within[mine]]
            described = zip(forest.holders(found).tolist(), forest.items(found), strict=True)
            results |= dict(zip(mine.tolist(), described, strict=True))
        for number, (place, at) in enumerate(zip(places.tolist(), within.tolist(), strict=True)):
            if outcome := self.outcomes.get(place):
                element = roots.item(place) + outcome.elements.item(at)
                results[number] = element, outcome.items.get(at, Item())
        return [results[number] for number in range(len(numbers))]

    def elements(self) -> Ints | None:
        """The sorted ordinals of results that were all listed; None if any is not an element."""
        roots = self.part.view.skeleton.roots
        if any(outcome.items for outcome in self.outcomes.values()) or not all(
            forest.are(NodeKind.ELEMENT, nodes).all() for forest, nodes in self.selected
        ):
            return None
        parsed = [roots[place] + outcome.elements for place, outcome in self.outcomes.items()]
        return distinct(joined([forest.holders(nodes) for forest, nodes in self.selected] + parsed))


class Query:
    """A node set or its count, or else a string or number, which is one result a document."""

    def __init__(self, expression: Expression, access: Access) -> None:
        self._expression, self._access = expression, access
        self._need, self._reads_text = needs_of(expression), reads_text(expression)
        self._nodes = expression if type_of(expression) == NODES else None
        if isinstance(expression, Call) and expression.name == "count":
            self._nodes = expression.arguments[0]
        self._deadline = Deadline()

    def answer(self, part: Part, listed: range = range(0)) -> Answer:
        """Counts all of the part's results. Only the `listed` ones can be asked for."""
        stages = candidate_documents(self._need, part, self._deadline)
        answer = self._from_index(part, stages[-1])
        answer.plan = [int(np.count_nonzero(one)) for one in (*stages, answer.doubtful)]
        if answer.plan[-1]:
            self._parse_the_rest(answer, listed)
        return answer

    def _from_index(self, part: Part, candidates: Mask) -> Answer:
        if not candidates.any():
            return self._evaluate(part, [])
        if not self._reads_text:
            try:
                return self._evaluate(part, [ElementForest(part.view, candidates)])
            except NeedsColumnsError:
                pass
        with self._deadline.paused():
            forests = node_forests(part.view, candidates, self._access)
        return self._evaluate(part, list(forests))

    def _evaluate(self, part: Part, forests: list[ElementForest]) -> Answer:
        count = len(part.view.documents)
        answer = Answer(part, np.zeros(count, dtype=np.int64), np.zeros(count, dtype=bool))
        for forest in forests:
            evaluator = Evaluator(forest, self._deadline)
            if self._nodes:
                nodes = self._results(evaluator, self._nodes, part)
                answer.selected.append((forest, nodes))
                answer.sizes += forest.count_by_document(nodes)
            else:
                roots = evaluator.root_elements(forest.documents)
                places = np.flatnonzero(forest.documents).tolist()
                for place, item in zip(places, self._values(evaluator, roots), strict=True):
                    answer.outcomes[place] = Outcome(1, items={0: item})
                answer.sizes += forest.documents
            answer.doubtful |= evaluator.doubtful
        return answer

    def _results(self, evaluator: Evaluator, expression: Expression, part: Part) -> Ints:
        forest, nodes = evaluator.forest, evaluator.select(expression)
        if evaluator.doubtful.any():
            nodes = nodes[~evaluator.doubtful[forest.places(nodes)]]
        if expression is self._expression:  # A document node counts, but cannot be shown.
            nodes = nodes[~forest.are(NodeKind.DOCUMENT, nodes)]
        return nodes if part.is_whole else nodes[part.holds(forest.holders(nodes))]

    def _values(self, evaluator: Evaluator, roots: Ints) -> list[Item]:
        calculator, expression = evaluator.calculator, self._expression
        try:
            if type_of(expression) == NUMBER:
                numbers = calculator.number(expression, Focus(roots)).tolist()
                return [Item("number", number) for number in numbers]
            strings = calculator.string(expression, Focus(roots))
            return [Item("string", text) for text in shown_strings(strings)]
        except TooMuchError:
            if len(roots) == 1:
                evaluator.give_up(roots)
                return [Item()]
        return [item for half in np.array_split(roots, 2) for item in self._values(evaluator, half)]

    def _parse_the_rest(self, answer: Answer, listed: range) -> None:
        part, sizes, places = answer.part, answer.sizes, np.flatnonzero(answer.doubtful)
        # lxml counts by itself, unless only what lies inside a node counts.
        is_cut = part.view.skeleton.depth[part.low] > 0
        asked = self._nodes if self._nodes and is_cut else self._expression
        most = listed.stop if listed else 0
        outcomes = parse_and_evaluate(asked, part, places, self._access, self._deadline, most)
        indexed_before, parsed_before = offsets(sizes), 0
        for place, outcome in zip(places.tolist(), outcomes, strict=True):
            is_count = self._nodes and asked is not self._nodes
            sizes[place] = outcome.items[0].value if is_count else outcome.size
            parsed_before += outcome.size
            if not self._nodes or indexed_before.item(place) + parsed_before > listed.start:
                answer.outcomes[place] = outcome
