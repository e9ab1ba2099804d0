"""The RDF parsers recurse, and running out of stack ends the process. These checks come first."""

import json
from graphlib import CycleError, TopologicalSorter
from typing import Any

from django.utils.translation import gettext as _

from core.errors import InputError, LimitError

JSON_DEPTH = 100
TRIPLE_TERMS = 500


def check_turtle(text: str) -> None:
    if text.count("<<(") > TRIPLE_TERMS:
        raise LimitError(_("The file has more than %d RDF 1.2 triple terms.") % TRIPLE_TERMS)


def check_json_ld(text: str) -> None:
    too_deep = LimitError(_("The JSON-LD is nested more than %d deep.") % JSON_DEPTH)
    try:
        # As pairs, because the RDF parser also sees the first of two members with one name.
        pending = [(json.loads(text, object_pairs_hook=tuple, parse_int=str), "", 0)]
    except json.JSONDecodeError as error:
        cause = _("This is not valid JSON: %s.") % error.msg
        raise InputError(cause, line=error.lineno, column=error.colno) from error
    except RecursionError:
        raise too_deep from None
    while pending:
        value, name, depth = pending.pop()
        if depth > JSON_DEPTH:
            raise too_deep
        if isinstance(value, list):
            pending += [(item, name, depth + 1) for item in value]
        elif isinstance(value, tuple):
            if name == "@context" and _longest_definition(value) > JSON_DEPTH:
                raise too_deep
            pending += [(item, key, depth + 1) for key, item in value]


def _longest_definition(context: tuple[tuple[str, Any], ...]) -> int:
    """How many terms of a context are defined one through another."""
    uses: dict[str, set[str]] = {}
    for term, definition in context:
        parts = [part for _key, part in definition] if isinstance(definition, tuple) else []
        texts = [text for text in (term, definition, *parts) if isinstance(text, str)]
        names = {name for text in texts for name in (text, text.partition(":")[0])}
        uses.setdefault(term, set()).update(name for name in names - {term} if name[:1] != "@")
    lengths: dict[str, int] = {}
    try:
        for term in TopologicalSorter(uses).static_order():
            lengths[term] = 1 + max((lengths[name] for name in uses.get(term, ())), default=0)
    except CycleError:
        return len(uses)
    return max(lengths.values(), default=0)
