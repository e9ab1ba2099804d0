"""Gives an XQuery its `collection()` and `doc()`, since Saxon may open no address.

Each call becomes a call of a variable of `library.xq`, which holds the function.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError

ADDRESS = "dodi:/"
DOCUMENTS = "dodi.documents"

# As long as the functions' names, so that an error's column stays true.
_VARIABLES = {
    "uri-collection": "$_.addresses..",
    "collection": "$_.members",
    "doc-available": "$_.is-present",
    "doc": "$_.",
}
_GAP = r"(?:\s|\(:(?:(?!:\)).)*:\))*+"
_STRING = r"""(?:"[^"]*"|'[^']*')"""
_CALL = re.compile(
    rf"(?<![\w$.@?-])(?<!\w:)(?:fn:)?({'|'.join(_VARIABLES)})"
    rf"(?:#1|(?=\s*\((?:\s*({_STRING})\s*\))?))"
)
# What must stand before the declaration of a variable.
_SETTERS = re.compile(
    rf"(?:{_GAP}(?:xquery\s+(?:version|encoding)|import\s+(?:module|schema)|declare\s+(?:default"
    r"|boundary-space|base-uri|construction|ordering|copy-namespaces|decimal-format|namespace))"
    rf"""\b(?:{_STRING}|[^;"'])*+;)*+""",
    re.DOTALL,
)
_LIBRARY = " ".join(Path(__file__).with_suffix(".xq").read_text(encoding="utf-8").split())


class Linked(NamedTuple):
    query: str
    names: set[str] | None  # What its calls ask for. None if one of them computes a name.
    library_at: int

    def locate(self, error: InputError) -> InputError:
        """The error, with its place in the query as it was written."""
        line, column = error.line or 1, error.column
        before = self.query[: self.library_at]
        start = len(before.rpartition("\n")[2])
        if column and line == before.count("\n") + 1 and column > start:
            if column <= start + len(_LIBRARY):
                return InputError(error.cause)
            column -= len(_LIBRARY)
        return InputError(error.cause, line=line if column else error.line, column=column)


def link(query: str, first_fault: Callable[[str], str]) -> Linked:
    """`first_fault` gives the message with which Saxon refuses a query."""
    linked, names = query, list[str | None]()
    for call in _CALL.finditer(query):
        # Strings, comments and the text of elements may hold a "§", and code may not.
        if "{§" in first_fault(f"{query[: call.start()]}§ {query[call.start() :]}\n¤"):
            variable = _VARIABLES[call[1]].ljust(len(call[0]))
            linked = linked[: call.start()] + variable + linked[call.end() :]
            names.append(call[2][1:-1] if call[2] and "&" not in call[2] else None)
    at = setters.end() if (setters := _SETTERS.match(linked)) else 0
    named = None if None in names else set(filter(None, names))
    return Linked(linked[:at] + _LIBRARY + linked[at:], named, at)
