"""An XPath as a tree that knows no storage."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from search.query.plan import Plan

NODES, STRING, NUMBER, BOOLEAN = "nodes", "string", "number", "boolean"

COMPARISONS: dict[str, np.ufunc] = {
    "=": np.equal,
    "!=": np.not_equal,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
}


class Function(NamedTuple):
    result: str
    fewest: int
    most: float
    takes_nodes: bool = False


FUNCTIONS = {
    **dict.fromkeys(["last", "position"], Function(NUMBER, 0, 0)),
    **dict.fromkeys(["count", "sum"], Function(NUMBER, 1, 1, takes_nodes=True)),
    **dict.fromkeys(["number", "string-length"], Function(NUMBER, 0, 1)),
    **dict.fromkeys(["floor", "ceiling", "round"], Function(NUMBER, 1, 1)),
    **dict.fromkeys(["name", "local-name", "namespace-uri"], Function(STRING, 0, 1, True)),
    **dict.fromkeys(["string", "normalize-space"], Function(STRING, 0, 1)),
    **dict.fromkeys(["substring-before", "substring-after"], Function(STRING, 2, 2)),
    **dict.fromkeys(["starts-with", "contains"], Function(BOOLEAN, 2, 2)),
    **dict.fromkeys(["boolean", "not", "lang"], Function(BOOLEAN, 1, 1)),
    **dict.fromkeys(["true", "false"], Function(BOOLEAN, 0, 0)),
    "concat": Function(STRING, 2, float("inf")),
    "substring": Function(STRING, 2, 3),
    "translate": Function(STRING, 3, 3),
    "id": Function(NODES, 1, 1),
}
_READING = {"contains", "starts-with", "normalize-space", "string-length", "number", "sum", "name"}


@dataclass(frozen=True)
class String:
    text: str


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Call:
    name: str
    arguments: tuple["Expression", ...] = ()


@dataclass(frozen=True)
class Operation:
    """`or`, `and` and `|` take any number of operands, and the others two."""

    operator: str
    operands: tuple["Expression", ...]


@dataclass(frozen=True)
class Name:
    """None matches any."""

    local: str | None = None
    namespace: str | None = None


@dataclass(frozen=True)
class Kind:
    """Such as `text()`."""

    name: str
    target: String | None = None


ANY_NODE = Kind("node")


@dataclass(frozen=True)
class Step:
    axis: str
    test: Name | Kind
    predicates: tuple["Expression", ...] = ()
    # `//p` is the descendant axis, except that `//p[1]` counts among siblings.
    counts_siblings: bool = False


@dataclass(frozen=True)
class Document:
    """The node above the root element."""


@dataclass(frozen=True)
class Path:
    start: "Expression | Document | None"  # None is the context node.
    steps: tuple[Step, ...]


HERE = Path(None, ())


@dataclass(frozen=True)
class Filter:
    base: "Expression"
    predicates: tuple["Expression", ...]


@dataclass(frozen=True, eq=False)
class Words:
    """A test of an element's words: all that it holds, or only its own."""

    plan: Plan
    is_own: bool


@dataclass(frozen=True, eq=False)
class Near:
    """A test of the distance from an element to the nearest other one of a name."""

    name: str
    operator: str
    edges: float


Expression = String | Number | Call | Operation | Path | Filter | Words | Near


def type_of(expression: Expression) -> str:
    match expression:
        case String():
            return STRING
        case Number() | Operation("+" | "-" | "*" | "div" | "mod"):
            return NUMBER
        case Call(name):
            return FUNCTIONS[name].result
        case Path() | Filter() | Operation("|"):
            return NODES
    return BOOLEAN


def is_positional(predicate: Expression) -> bool:
    return type_of(predicate) == NUMBER or any(
        isinstance(part, Call) and part.name in ("position", "last")
        for part in _in_same_context(predicate)
    )


def _in_same_context(expression: Expression) -> Iterator[Expression]:
    yield expression
    match expression:
        case Call(_, inner) | Operation(_, inner):
            for part in inner:
                yield from _in_same_context(part)
        case Path(base) | Filter(base) if isinstance(base, Expression):
            yield from _in_same_context(base)


def reads_text(expression: Expression | Document | None) -> bool:
    """Whether it plainly needs more than elements and keys, so that those are not worth trying."""
    match expression:
        case Call(name, inner):
            return name in _READING or any(map(reads_text, inner))
        case Operation(operator, inner):
            is_ordering = operator[0] in "<>" and NODES in map(type_of, inner)
            return is_ordering or any(map(reads_text, inner))
        case Filter(base, predicates):
            return any(map(reads_text, (base, *predicates)))
        case Path(start, steps):
            tests = [predicate for step in steps for predicate in step.predicates]
            return Kind("text") in (step.test for step in steps) or any(
                map(reads_text, (start, *tests))
            )
    return False


def is_named_attribute(step: Step) -> bool:
    return step.axis == "attribute" and isinstance(step.test, Name) and bool(step.test.local)


def depends_on_context(step: Step) -> bool:
    """Whether a node may pass the predicates from one context node, and fail them from another."""
    is_fixed = step.counts_siblings or step.axis in ("child", "attribute", "self", "parent")
    return not is_fixed and any(map(is_positional, step.predicates))


def split_predicates(
    predicates: tuple[Expression, ...],
) -> tuple[tuple[Expression, ...], tuple[Expression, ...]]:
    """Those before the first that asks for a position, and the rest."""
    first = next((at for at, one in enumerate(predicates) if is_positional(one)), len(predicates))
    return predicates[:first], predicates[first:]


def without_comparison(test: Expression) -> Expression:
    """`a/b > 1` as `a/b[. > 1]`, which tests each `b` once. Anything else stays as it is."""
    match test:
        case Operation(operator, (nodes, String() | Number() as value)) if (
            operator in COMPARISONS and type_of(nodes) == NODES and nodes != HERE
        ):
            return with_predicate(nodes, Operation(operator, (HERE, value)))
    return test


def asked_value(test: Expression) -> str | None:
    """Of `. = 'value'`."""
    match test:
        case Operation("=", (Path(None, ()), String(value))):
            return value
    return None


def is_element_step(step: Step) -> bool:
    return isinstance(step.test, Name) and step.axis not in ("attribute", "namespace")


def with_predicate(nodes: Expression, predicate: Expression) -> Expression:
    """Those of the nodes that pass. A position counts within the last step."""
    match nodes:
        case Path(start, (*steps, last)):
            return Path(start, (*steps, replace(last, predicates=(*last.predicates, predicate))))
        case Operation("|", operands):
            return Operation("|", tuple(with_predicate(one, predicate) for one in operands))
    return Filter(nodes, (predicate,))
