"""XPath's functions, operators and conversions, with a value for each node of a focus."""

from collections.abc import Callable
from typing import Any

import numpy as np

from core.arrays import Floats, Ints, Mask
from search.xpath.columns.strings import Strings
from search.xpath.comparisons import Side, any_pair, numbered, reduced
from search.xpath.focus import Focus
from search.xpath.forests import ElementForest
from search.xpath.namespaces import XML
from search.xpath.node_sets import NodeSets
from search.xpath.tree import (
    BOOLEAN,
    COMPARISONS,
    HERE,
    NODES,
    NUMBER,
    STRING,
    Call,
    Expression,
    Name,
    Number,
    Operation,
    Path,
    Step,
    String,
    type_of,
)

_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "div": np.divide, "mod": np.fmod}
_XML_LANG = Step("attribute", Name("lang", XML))
_NEAREST_LANGUAGE = Path(
    None, (Step("ancestor-or-self", Name(), (Path(None, (_XML_LANG,)), Number("1"))), _XML_LANG)
)


class Calculator:
    def __init__(
        self,
        forest: ElementForest,
        node_sets: Callable[[Expression, Ints], NodeSets],
        test: Callable[[Expression, Focus], Mask],
    ) -> None:
        self._forest, self._node_sets, self._test = forest, node_sets, test

    def truth(self, expression: Expression, focus: Focus) -> Mask:
        """Of what is left when `test` has taken the logical operators."""
        match expression:
            case Call("true" | "false" as name):
                return np.full(len(focus.nodes), name == "true")
            case Call("contains", (text, part)):
                return self.string(text, focus).find(self.string(part, focus)) >= 0
            case Call("starts-with", (text, part)):
                return self.string(text, focus).start_with(self.string(part, focus))
            case Call("lang", (code,)):
                found, wanted = (self.string(one, focus) for one in (_NEAREST_LANGUAGE, code))
                is_within = list(map(_is_within, found.texts(), wanted.texts()))
                return np.array(is_within) & self._test(_NEAREST_LANGUAGE, focus)
            case Operation(operator, (left, right)) if operator in COMPARISONS:
                with np.errstate(all="ignore"):
                    return self._compare(operator, left, right, focus)
        if type_of(expression) == NODES:
            return self._node_sets(expression, focus.nodes).sizes > 0
        if type_of(expression) == STRING:
            return self.string(expression, focus).sizes > 0
        return np.abs(self.number(expression, focus)) > 0

    def _compare(self, operator: str, left: Expression, right: Expression, focus: Focus) -> Mask:
        sides, is_equality = (left, right), operator in ("=", "!=")
        types = {type_of(side) for side in sides}
        if BOOLEAN in types and (is_equality or NODES in types):
            return COMPARISONS[operator](self._test(left, focus), self._test(right, focus))
        are_strings = is_equality and NUMBER not in types
        if all(side == HERE or type_of(side) != NODES for side in sides):
            if are_strings:
                return self.string(left, focus).equal(self.string(right, focus)) == (
                    operator == "="
                )
            return COMPARISONS[operator](self.number(left, focus), self.number(right, focus))
        sets, values = zip(*(self._side(side, focus, are_strings) for side in sides), strict=True)
        return any_pair(operator, *map(Side, sets, numbered(*values) if are_strings else values))

    def _side(self, side: Expression, focus: Focus, as_strings: bool) -> tuple[NodeSets, Any]:
        if type_of(side) != NODES:
            return NodeSets.single(focus.nodes), (self.string if as_strings else self.number)(
                side, focus
            )
        sets = self._node_sets(side, focus.nodes)
        strings = self._forest.strings(sets.nodes)
        return sets, strings if as_strings else strings.numbers()

    def number(self, expression: Expression, focus: Focus) -> Floats:
        match expression:
            case Number(text):
                return np.full(len(focus.nodes), float(text))
            case String(text):
                return Strings.of([text]).numbers().repeat(len(focus.nodes))
            case Operation(sign, (left, right)) if sign in _ARITHMETIC:
                with np.errstate(all="ignore"):
                    return _ARITHMETIC[sign](self.number(left, focus), self.number(right, focus))
            case Call("position" | "last" as name):
                assert focus.positions is not None
                return focus.positions[int(name == "last")].astype(float)
            case Call("count", (nodes,)):
                return self._node_sets(nodes, focus.nodes).sizes.astype(float)
            case Call("sum", (nodes,)):
                with np.errstate(all="ignore"):
                    return reduced(Side(*self._side(nodes, focus, as_strings=False)), np.add)
            case Call("number", arguments):
                return self.number((*arguments, HERE)[0], focus)
            case Call("string-length", arguments):
                return self.string((*arguments, HERE)[0], focus).lengths().astype(float)
            case Call(name, (argument,)) if name in _ROUNDINGS:
                return _ROUNDINGS[name](self.number(argument, focus))
        if type_of(expression) == BOOLEAN:
            return self._test(expression, focus).astype(float)
        return self.string(expression, focus).numbers()

    def string(self, expression: Expression, focus: Focus) -> Strings:
        if isinstance(expression, String):
            return Strings.repeated(expression.text, len(focus.nodes))
        if type_of(expression) == NODES:
            return self._of_first(expression, focus, "string")
        if type_of(expression) == BOOLEAN:
            return Strings.of(["false", "true"])[self._test(expression, focus).astype(int)]
        if type_of(expression) == NUMBER:
            numbers, which = np.unique(self.number(expression, focus), return_inverse=True)
            return Strings.of(map(_written, numbers.tolist()))[which]
        assert isinstance(expression, Call)
        return self._call(expression.name, expression.arguments or (HERE,), focus)

    def _call(self, name: str, arguments: tuple[Expression, ...], focus: Focus) -> Strings:
        if name in ("name", "local-name", "namespace-uri"):
            return self._of_first(arguments[0], focus, name)
        text = self.string(arguments[0], focus)
        if name == "substring":
            first, *length = (_round(self.number(one, focus)) for one in arguments[1:])
            with np.errstate(all="ignore"):
                return text.substring(
                    first, first + length[0] if length else np.full(len(text), np.inf)
                )
        others = [self.string(argument, focus) for argument in arguments[1:]]
        match name:
            case "normalize-space":
                return text.normalized()
            case "substring-before":
                return text.sliced(0, text.find(others[0]).clip(0))
            case "substring-after":
                at = text.find(others[0])
                return text.sliced(np.where(at < 0, text.sizes, at + others[0].sizes), text.sizes)
            case "translate":
                return text.translated(*others)
            case "concat":
                return Strings.concatenated([text, *others])
        return text

    def _of_first(self, nodes: Expression, focus: Focus, function: str) -> Strings:
        if nodes == HERE:
            return self._forest.strings(focus.nodes, function)
        sets = self._node_sets(nodes, focus.nodes)
        if not len(sets.nodes):
            return Strings.repeated("", len(focus.nodes))
        strings = self._forest.strings(sets.nodes.take(sets.low, mode="clip"), function)
        return strings.sliced(0, strings.sizes * (sets.sizes > 0))


def _round(numbers: Floats) -> Floats:
    return np.copysign(np.floor(numbers + 0.5), numbers)


_ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "floor": np.floor,
    "ceiling": np.ceil,
    "round": _round,
}


def _written(number: float) -> str:
    if not np.isfinite(number):
        return "NaN" if np.isnan(number) else "Infinity" if number > 0 else "-Infinity"
    if number.is_integer():
        return str(int(number))
    return np.format_float_positional(number, 15, fractional=False, trim="-")


def _is_within(language: str, wanted: str) -> bool:
    return f"{language}-".lower().startswith(f"{wanted}-".lower())
