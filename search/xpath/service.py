"""Structure queries: the one implementation behind the page, the route and the command."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import Ints
from core.database import snapshot
from core.errors import InputError
from core.http.rest import MAX_INTEGER
from documents.access.rules import Access
from search.index.corpus import Part, open_corpus
from search.index.view import View
from search.results.hits import Found, describe_hits
from search.xpath.answers import PLAN_FIELDS, Answer, Query
from search.xpath.parser import ROOT_ELEMENT, parse_xpath
from search.xpath.tree import (
    ANY_NODE,
    BOOLEAN,
    NODES,
    Call,
    Expression,
    Filter,
    Operation,
    Path,
    is_element_step,
    type_of,
    with_predicate,
)
from search.xpath.worker import Item

_TOTALLED = ("count", "sum")


class _Result(NamedTuple):
    view: View
    element: int
    item: Item


def query_structure(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    """Answers what `XPathParameters.read` returned."""
    expression = parse_xpath(parameters["q"], parameters["ns"])
    start, stop = parameters["offset"], parameters["offset"] + parameters["limit"]
    with snapshot():
        parts = open_corpus(access, *map(parameters.get, ("collection", "document", "node")))
        find = _nodes if type_of(expression) == NODES else _values
        answers, page, figures = find(expression, parts, access, start, stop)
        hits = _describe(page, access)
    plan = {name: sum(one.plan[at] for one in answers) for at, name in enumerate(PLAN_FIELDS)}
    return {**figures, "results": hits, "type": type_of(expression), "plan": plan}


def with_values_as_snippets(hits: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """For a terminal or a table, where a hit has one line of text."""
    return [
        hit
        if hit["value"] is None
        else hit | {"snippet": escape("true" if hit["value"] is True else str(hit["value"]))}
        for hit in hits
    ]


def matching_elements(expression: str, parts: Sequence[Part], access: Access) -> list[Ints]:
    """The sorted ordinals that the XPath selects in each part. Call it inside `snapshot`."""
    parsed = parse_xpath(expression)
    refusal = InputError(_("The XPath must select elements."))
    if type_of(parsed) != NODES or _selects_no_elements(parsed):
        raise refusal
    query, found = Query(parsed, access), []
    for part in parts:
        elements = query.answer(part, range(MAX_INTEGER)).elements()
        if elements is None:
            raise refusal
        found.append(elements)
    return found


def _selects_no_elements(nodes: Expression) -> bool:
    match nodes:
        case Path(_, (*_, last)):
            may_be_element = last.test == ANY_NODE and last.axis not in ("attribute", "namespace")
            return not is_element_step(last) and not may_be_element
        case Filter(base):
            return _selects_no_elements(base)
    return isinstance(nodes, Operation) and any(map(_selects_no_elements, nodes.operands))


_Found = tuple[list[Answer], list[_Result], dict[str, Any]]


def _nodes(nodes: Expression, parts: list[Part], access: Access, start: int, stop: int) -> _Found:
    query, answers, page, count = Query(nodes, access), [], [], 0
    for part in parts:
        listed = range(start - count, stop - count)
        answer = query.answer(part, listed)
        page += [_Result(part.view, *one) for one in answer.results(listed)]
        count += int(answer.sizes.sum())
        answers.append(answer)
    with_results = sum(int(np.count_nonzero(answer.sizes)) for answer in answers)
    return answers, page, {"count": count, "documents": with_results, "total": None}


def _values(value: Expression, parts: list[Part], access: Access, start: int, stop: int) -> _Found:
    """One result for each document, unless it is false, empty, or a count or sum of zero."""
    function = value.name if isinstance(value, Call) else None
    asked = value
    if type_of(value) == BOOLEAN:
        asked, parts = with_predicate(ROOT_ELEMENT, value), list(map(_whole_documents, parts))
    query, answers, page = Query(asked, access), [], []
    count, total = 0, 0.0
    for part in parts:
        answers.append(answer := query.answer(part))
        for place in np.flatnonzero(answer.sizes).tolist():
            if function == "count":
                item = Item("number", float(answer.sizes[place]))
            elif asked is value:
                item = answer.outcomes.pop(place).items[0]
            else:
                item = Item("boolean", True)
            if item.value == "" or (function in _TOTALLED and not item.value):
                continue
            total += item.value if isinstance(item.value, float) else 0
            if start <= count < stop:
                element = max(part.view.skeleton.roots.item(place), part.low)
                page.append(_Result(part.view, element, item))
            count += 1
    figures = {"count": count, "documents": count}
    return answers, page, figures | {"total": _for_json(total) if function in _TOTALLED else None}


def _whole_documents(part: Part) -> Part:
    skeleton, documents = part.view.skeleton, part.documents()
    low, high = skeleton.roots[documents[0]], skeleton.end[skeleton.roots[documents[-1]]]
    return part._replace(low=int(low), high=int(high))


def _describe(page: list[_Result], access: Access) -> list[dict[str, Any]]:
    hits = describe_hits([Found(result.view, result.element) for result in page], access)
    for hit, (_view, _element, item) in zip(hits, page, strict=True):
        hit.update(type=item.type, name=item.name, value=_for_json(item.value))
    return hits


def _for_json(value: Any) -> Any:
    """JSON has no NaN or infinity, so these are spelt as XPath does."""
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
