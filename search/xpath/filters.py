"""Chooses the candidate documents, by what any document with a result must have.

Only what is certain is asked for: nothing from under a `not()`, and of `or` and `|` either side.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from core.arrays import Mask
from search.index.corpus import Part
from search.index.keys import attribute_key
from search.xpath.axes import DOWNWARD
from search.xpath.deadline import Deadline
from search.xpath.paths import PathTable
from search.xpath.signatures import Chain, covering, query_signature
from search.xpath.tree import (
    BOOLEAN,
    COMPARISONS,
    NODES,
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
    type_of,
)
from search.xpath.values import possible_holders
from search.xpath.words import WordBitmaps

STAGES = ("documents", "after_document_signatures", "after_path_signatures", "after_values")
# These give false, zero or the empty string for an argument that selects nothing.
_EMPTY_FOR_NOTHING = ("count", "sum", "string", "normalize-space", "name", "local-name")


@dataclass(frozen=True)
class HasPath:
    chain: Chain


@dataclass(frozen=True)
class HasValue:
    chain: Chain
    value: str


@dataclass(frozen=True)
class HasAttribute:
    name: str
    value: str | None = None


@dataclass(frozen=True)
class Several:
    combine: np.ufunc
    needs: tuple["Need", ...]


Need = HasPath | HasValue | HasAttribute | Words | Several


class _Place(NamedTuple):
    """What is known of some nodes: that they are elements on a chain, or attributes of a name."""

    chain: Chain | None = None  # The empty chain is the document.
    attribute: str | None = None


def _all(*needs: Need) -> Need:
    flat: dict[Need, None] = {}
    for need in needs:
        if isinstance(need, Several) and need.combine is np.logical_and:
            flat |= dict.fromkeys(need.needs)
        else:
            flat[need] = None
    for need in list(flat):
        # What a stricter need implies would cost time and drop nothing more.
        if isinstance(need, HasPath):
            for length in range(1, len(need.chain)):
                flat.pop(HasPath(need.chain[:length]), None)
        elif isinstance(need, HasAttribute) and need.value is not None:
            flat.pop(HasAttribute(need.name), None)
    return Several(np.logical_and, tuple(flat))


def needs_of(expression: Expression) -> Need:
    return _needs(expression, _Place())


def _needs(expression: Expression, here: _Place) -> Need:
    match expression:
        case Path() | Filter():
            return _follow(expression, here)[0]
        case Operation("and", operands):
            return _all(*(_needs(operand, here) for operand in operands))
        case Operation("or" | "|", operands):
            return Several(np.logical_or, tuple(_needs(operand, here) for operand in operands))
        case Operation("=", (Path() as path, String(value))):
            need, (chain, attribute) = _follow(path, here)
            if attribute:
                return _all(need, HasAttribute(attribute, value))
            return _all(need, HasValue(chain, value)) if chain else need
        # An empty node set fails every comparison, except one with a boolean.
        case Operation(sign, sides) if sign in COMPARISONS and BOOLEAN not in map(type_of, sides):
            return _all(*(_needs(side, here) for side in sides if type_of(side) == NODES))
        case Call("boolean", (argument,)):
            return _needs(argument, here)
        case Call("contains" | "starts-with", (nodes, String(text))) if text:
            return _needs(nodes, here) if type_of(nodes) == NODES else _all()
        case Call(name, (nodes,)) if name in _EMPTY_FOR_NOTHING and type_of(nodes) == NODES:
            return _needs(nodes, here)
        case Near(name):
            return HasPath((("descendant", name),))
        case Words():
            return expression
    return _all()


def _follow(nodes: Expression | Document | None, here: _Place) -> tuple[Need, _Place]:
    """What the nodes need in order to exist, and where they are."""
    match nodes:
        case None:
            return _all(), here
        case Document():
            return _all(), _Place(())
        case Filter(base, predicates):
            need, place = _follow(base, here)
            return _all(need, *(_needs(predicate, place) for predicate in predicates)), place
        case Path(start, steps):
            need, place = _follow(start, here)
            needs = [need]
            for step in steps:
                before, place = place, _after(step, place)
                if before.chain and (place.chain or ())[:-1] != before.chain:
                    needs.append(HasPath(before.chain))
                if place.attribute:
                    needs.append(HasAttribute(place.attribute))
                needs += [_needs(predicate, place) for predicate in step.predicates]
            return _all(*needs, *([HasPath(place.chain)] if place.chain else [])), place
    return _needs(nodes, here), _Place()


def _after(step: Step, place: _Place) -> _Place:
    name = step.test.local if isinstance(step.test, Name) else None
    if not is_element_step(step):
        return _Place(attribute=name if step.axis == "attribute" else None)
    if step.axis in DOWNWARD and place.chain is not None:
        return _Place((*place.chain, (step.axis, name)))
    return _Place((("descendant", name),))


def candidate_documents(need: Need, part: Part, deadline: Deadline) -> list[Mask]:
    """The documents that are left at each of `STAGES`."""
    view = part.view
    table = view.derived(PathTable)
    matching = cache(table.matching)

    def by_document_signature(need: Need) -> Mask | None:
        if not isinstance(need, HasPath):
            return None
        return covering(table.document_signatures, query_signature(need.chain))

    def by_path_signature(need: Need) -> Mask | None:
        return table.documents(matching(need.chain)) if isinstance(need, HasPath) else None

    def by_value(need: Need) -> Mask | None:
        match need:
            case HasAttribute(name, value):
                return table.documents_of(view.elements(attribute_key(name, value)))
            case HasValue(chain, value):
                return table.documents_of(possible_holders(view, matching(chain), value))
            case Words(plan):
                return WordBitmaps(view, plan).documents()
        return None

    in_range = part.documents()
    left = np.zeros(len(view.documents), dtype=bool)
    left[in_range.start : in_range.stop] = True
    stages = [left]
    for test in (by_document_signature, by_path_signature, by_value):
        left = left & _passing(need, test, deadline) if left.any() else left
        stages.append(left)
    return stages


def _passing(
    need: Need, test: Callable[[Need], Mask | None], deadline: Deadline
) -> Mask | np.bool_:
    if not isinstance(need, Several):
        deadline.check()
        passing = test(need)
        return np.True_ if passing is None else passing
    result = np.bool_(need.combine.identity)
    for inner in need.needs:
        result = need.combine(result, _passing(inner, test, deadline))
    return result
