"""Writes a tree as the XPath that lxml evaluates.

`Text` and `Distance` become variables that hold the elements which the index says pass, so lxml
needs no extension functions.
"""

from search.xpath.namespaces import XML
from search.xpath.tree import (
    Call,
    Document,
    Expression,
    Filter,
    Kind,
    Near,
    Number,
    Operation,
    Path,
    Step,
    String,
    Words,
    is_positional,
)


class Writer:
    def __init__(self) -> None:
        self.prefixes: dict[str, str] = {}  # By namespace.
        self.variables: dict[Words | Near, str] = {}
        self.uses_ids = False

    def write(self, expression: Expression) -> str:
        match expression:
            case String(text):
                return _quoted(text)
            case Number(text):
                return text
            case Call(name, arguments):
                self.uses_ids |= name == "id"
                return f"{name}({', '.join(map(self.write, arguments))})"
            case Operation(operator, operands):
                return f"({f' {operator} '.join(map(self.write, operands))})"
            case Filter(base, predicates):
                return f"({self.write(base)}){self._predicates(predicates)}"
            case Path(None, steps):
                return "/".join(map(self._step, steps)) or "."
            case Path(Document(), steps):
                return f"(/{'/'.join(map(self._step, steps))})"
            case Path(start, steps):
                assert isinstance(start, Expression)
                return "/".join([f"({self.write(start)})", *map(self._step, steps)])
        variable = self.variables.setdefault(expression, f"passing{len(self.variables)}")
        return f"(count(${variable} | .) = count(${variable}))"

    def _predicates(self, predicates: tuple[Expression, ...]) -> str:
        return "".join(f"[{self.write(predicate)}]" for predicate in predicates)

    def _step(self, step: Step) -> str:
        axis = step.axis
        if step.counts_siblings and any(map(is_positional, step.predicates)):
            axis = "descendant-or-self::node()/child"
        return f"{axis}::{self._test(step)}{self._predicates(step.predicates)}"

    def _test(self, step: Step) -> str:
        test = step.test
        if isinstance(test, Kind):
            return f"{test.name}({self.write(test.target) if test.target else ''})"
        anything = "*"
        if test.namespace:
            prefix = "xml"
            if test.namespace != XML:
                prefix = self.prefixes.setdefault(test.namespace, f"n{len(self.prefixes)}")
            anything = f"{prefix}:*"
        return anything if test.local is None else f"{anything}[local-name()={_quoted(test.local)}]"


def _quoted(text: str) -> str:
    """No string of a query has both kinds of quotation mark."""
    return f'"{text}"' if "'" in text else f"'{text}'"
