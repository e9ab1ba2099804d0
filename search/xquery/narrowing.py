"""What the index, which knows XPath 1.0, can do for an expression of XPath 3.1."""

import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any

from core.errors import InputError
from search.xpath.parser import parse_xpath
from search.xpath.tree import (
    BOOLEAN,
    NODES,
    NUMBER,
    Call,
    Expression,
    Filter,
    Near,
    Operation,
    Path,
    Words,
    type_of,
)

_TOKEN = re.compile(r""""[^"]*"|'[^']*'|[\[\]]""")
_MOST_TRIALS = 8


def common_form(xpath: str, bindings: list[str]) -> Expression | None:
    """The expression, if both versions can read it and give it the same answer."""
    try:
        expression = parse_xpath(xpath, bindings)
    except InputError:
        return None
    parts = list(_parts(expression))
    # Only the index has `Text()` and `Distance()`.
    is_ours = any(isinstance(part, Words | Near) for part in parts)
    return expression if is_ours or not any(map(_may_differ, parts)) else None


def wider_path(xpath: str, bindings: list[str]) -> Expression | None:
    """A path that selects something in each document in which the expression does.

    It is the expression without its later predicates. Once one is left out, so are all that
    follow, since a position would count other nodes.
    """
    spans = list(_predicates(xpath))
    for kept in reversed(range(min(len(spans), _MOST_TRIALS))):
        shorter = xpath
        for start, stop in reversed(spans[kept:]):
            shorter = shorter[:start] + shorter[stop:]
        if (path := common_form(shorter, bindings)) and _is_plain_path(path):
            return path
    return None


def _predicates(xpath: str) -> Iterator[tuple[int, int]]:
    depth = start = 0
    for token in _TOKEN.finditer(xpath):
        if token[0] == "[":
            start, depth = start if depth else token.start(), depth + 1
        elif token[0] == "]" and not (depth := depth - 1):
            yield start, token.end()


def _is_plain_path(expression: Any) -> bool:
    match expression:
        case Operation("|", operands):
            return all(map(_is_plain_path, operands))
        case Path(base) | Filter(base):
            return not isinstance(base, Expression) or _is_plain_path(base)
    return False


def _parts(part: Any) -> Iterator[Any]:
    if isinstance(part, tuple):
        for each in part:
            yield from _parts(each)
    elif is_dataclass(part):
        yield part
        if not isinstance(part, Words):
            yield from _parts(tuple(getattr(part, field.name) for field in fields(part)))


def _may_differ(part: Any) -> bool:
    """Version 3.1 orders strings, has exact decimals, and gives nothing where 1.0 gives NaN."""
    match part:
        case Operation("<" | "<=" | ">" | ">=", operands):
            return NUMBER not in map(type_of, operands)
        case Operation("=" | "!=", operands):
            return {BOOLEAN, NODES} <= set(map(type_of, operands))
        case Operation("+" | "-" | "*" | "div" | "mod", operands):
            return part.operator == "div" or not all(map(_is_whole_number, operands))
        case Call("id" | "number" | "floor" | "ceiling" | "round"):
            return True
    return False


def _is_whole_number(part: Any) -> bool:
    if isinstance(part, Call):
        return part.name in ("last", "position", "count", "string-length")
    return getattr(part, "text", "").isdigit() and type_of(part) == NUMBER
