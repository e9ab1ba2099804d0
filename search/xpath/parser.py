"""Turns the text of a query into a checked tree, in which the paper's forms are plain paths."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _
from lark import Token, Tree

from search.xpath.axes import INVERSE
from search.xpath.grammar import fault, read_syntax
from search.xpath.namespaces import bind_prefixes
from search.xpath.tree import (
    ANY_NODE,
    COMPARISONS,
    FUNCTIONS,
    HERE,
    NODES,
    Call,
    Document,
    Expression,
    Filter,
    Kind,
    Name,
    Near,
    Number,
    Operation,
    Path,
    Step,
    String,
    Words,
    is_element_step,
    is_named_attribute,
    type_of,
    with_predicate,
)
from search.xpath.words import read_words

ROOT_ELEMENT = Path(Document(), (Step("child", Name()),))
_ANYWHERE = Step("descendant-or-self", ANY_NODE)
_SELF = Step("self", ANY_NODE)
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


def parse_xpath(text: str, bindings: Iterable[str] = ()) -> Expression:
    expression = _Reader(bind_prefixes(bindings), in_predicate=False).read(read_syntax(text))
    match expression:
        case Path(Document(), ()):
            return ROOT_ELEMENT
        case Call("count", (nodes,)):
            return Call("count", (_one_attribute_each(nodes),))
        case Operation(operator, (nodes, String() | Number() as value)) if (
            operator in COMPARISONS and type_of(nodes) == NODES
        ):
            expression = with_predicate(nodes, Operation(operator, (HERE, value)))
    return _one_attribute_each(expression)


def _one_attribute_each(expression: Expression) -> Expression:
    """An element with `lang` and `xml:lang` is one result of `//@lang`, as the index has it."""
    match expression:
        case Path(_, (*_, Step(_, Name(_, None)) as last)) if is_named_attribute(last):
            return with_predicate(expression, Number("1"))
        case Operation("|", operands):
            return Operation("|", tuple(map(_one_attribute_each, operands)))
    return expression


def _named(step: Step) -> Step:
    """`*[local-name()='a']` as `a`, which the index can look up."""
    match step.predicates:
        case (Operation("=", (Call("local-name", () | (Path(None, ()),)), String(name))), *others):
            if name and step.test == Name() and step.axis != "namespace":
                return replace(step, test=Name(name), predicates=tuple(others))
    return step


@dataclass(frozen=True)
class _Reader:
    prefixes: Mapping[str, str]
    in_predicate: bool

    def read(self, node: Tree) -> Expression:
        children: list[Any] = node.children
        match node.data:
            case "string":
                return String(children[0][1:-1])
            case "number":
                return Number(str(children[0]))
            case "bracketed":
                return self.read(children[0])
            case "negative":
                return Operation("*", (Number("-1"), self.read(children[1])))
            case "either" | "both":
                return Operation(str(children[1]), tuple(map(self.read, children[::2])))
            case "union":
                return Operation("|", tuple(map(self._nodes, children[::2])))
            case "operation":
                return self._operation(*children)
            case "filter":
                return Filter(self._nodes(children[0]), self._predicates(children[1:]))
            case "call":
                return self._call(children[0], children[1:])
            case "text":
                words = Words(read_words(children[1]), is_own=not self.in_predicate)
                return words if self.in_predicate else self._anywhere(Name(), words)
            case "continued":
                return Path(self._nodes(children[0]), self._steps(children[1:]))
            case "absolute":
                if children == ["//"]:
                    raise fault(_("A step must follow “//”."), node)
                return Path(Document(), self._steps(children))
            case "relative":
                return self._relative(children)
        raise fault(_("A query has no variables."), node)

    def _nodes(self, node: Tree) -> Expression:
        expression = self.read(node)
        if type_of(expression) != NODES:
            raise fault(_("This must be a path."), node)
        return expression

    def _predicates(self, nodes: list[Tree]) -> tuple[Expression, ...]:
        return tuple(map(replace(self, in_predicate=True).read, nodes))

    def _anywhere(self, name: Name, test: Expression) -> Path:
        start = None if self.in_predicate else Document()
        return Path(start, (Step("descendant-or-self", name, (test,)),))

    def _operation(self, left: Tree, token: Token, right: Tree) -> Expression:
        operator = str(token)
        if operator in COMPARISONS:
            if left.data in ("string", "number"):
                left, operator, right = right, _MIRRORED[operator], left
            if left.data == "call" and left.children[0] == "Distance" and right.data == "number":
                return self._distance(left, operator, float(str(right.children[0])))
        return Operation(operator, (self.read(left), self.read(right)))

    def _distance(self, call: Tree, operator: str, edges: float) -> Expression:
        arguments: list[Any] = call.children[1:]
        match [self.read(argument) for argument in arguments]:
            case [String(first), String(second)]:
                first, second = (name.strip().rpartition(":")[2] for name in (first, second))
                return self._anywhere(Name(first), Near(second, operator, edges))
        raise fault(_("Distance takes two names in quotes: Distance('title','studio') < 5."), call)

    def _call(self, name: Token, arguments: list[Tree]) -> Call:
        if name == "Distance":
            raise fault(
                _("Compare a distance with a number: Distance('title','studio') < 5."), name
            )
        if name not in FUNCTIONS:
            raise fault(_("XPath 1.0 has no function “%s”.") % name, name)
        function = FUNCTIONS[name]
        if not function.fewest <= len(arguments) <= function.most:
            raise fault(_("“%s” does not take this number of arguments.") % name, name)
        if name in ("position", "last") and not self.in_predicate:
            raise fault(_("“%s” has a meaning only inside square brackets.") % name, name)
        read = self._nodes if function.takes_nodes else self.read
        return Call(str(name), tuple(map(read, arguments)))

    def _relative(self, children: list[Any]) -> Path:
        if self.in_predicate:
            return Path(None, self._steps(children))
        if children[0].children == ["."]:
            return Path(Document(), ROOT_ELEMENT.steps + self._steps(children))
        return Path(Document(), self._steps(["//", *children]))

    def _steps(self, children: list[Any]) -> tuple[Step, ...]:
        steps: list[Step] = []
        for child in children:
            step = self._step(child) if isinstance(child, Tree) else _SELF
            step = _ANYWHERE if child == "//" else step
            if steps[-1:] == [_ANYWHERE] and step.axis == "child":
                steps[-1] = replace(step, axis="descendant", counts_siblings=True)
            elif steps[-1:] == [_ANYWHERE] and step.axis == "attribute":
                steps[-1:] = [Step("descendant-or-self", Name()), step]
            elif step != _SELF:
                steps.append(step)
        return tuple(steps)

    def _step(self, node: Tree) -> Step:
        children: list[Any] = node.children
        if len(children) == 1:
            return _SELF if children == ["."] else Step("parent", ANY_NODE)
        written, test, *predicates = children
        axis = "attribute" if written == "@" else (written or "child").rstrip(":").strip()
        if axis not in (*INVERSE, "attribute", "namespace"):
            raise fault(_("XPath 1.0 has no axis “%s”.") % axis, written)
        test = self._kind(test) if isinstance(test, Tree) else self._name(test)
        step = Step(str(axis), test, self._predicates(predicates))
        # Outside a predicate, `@a` differs from it in giving an element's first such attribute.
        return _named(step) if is_element_step(step) or self.in_predicate else step

    def _kind(self, node: Tree) -> Kind:
        name, *target = map(str, node.children)
        if target and name != "processing-instruction":
            cause = _("“%s()” takes no argument. Text('word'), with a capital, finds words.")
            raise fault(cause % name, node)
        return Kind(name, String(target[0][1:-1]) if target else None)

    def _name(self, token: Token) -> Name:
        prefix, _colon, local = str(token).rpartition(":")
        if prefix and prefix not in self.prefixes:
            cause = _("The prefix “%s” is not bound. Bind it, or leave it out to match any.")
            raise fault(cause % prefix, token)
        return Name(None if local == "*" else local, self.prefixes.get(prefix))
