"""An entry stands further right than its parent."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import InputError
from documents.classifications.codes import codes_nest
from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    nest_by_depths,
    path_separator,
)
from documents.classifications.layout import Layout
from documents.classifications.lists import Line, indented_share
from documents.classifications.rows import labelled_entries
from documents.classifications.tree import Classification, Entry


def _plan(columns: Columns) -> Plan | None:
    rows = columns.rows
    is_indented = 4 * sum(row.indent > rows[0].indent for row in rows) > len(rows)
    return columns.plan(columns.label_column()) if is_indented or columns.layout else None


def _nest(columns: Columns, plan: Plan, result: Classification) -> None:
    entries = labelled_entries(columns, plan, result)
    nest_by_depths(((columns.rows[row].indent, entry) for row, entry in entries.items()), result)


def _fits_lines(lines: list[Line], entries: list[Entry]) -> bool:
    share = indented_share(lines)
    if path_separator([entry.label for entry in entries], is_certain=False):
        return share >= 1 / 2
    return share >= 1 / 4 if codes_nest([entry.code for entry in entries]) else share > 0


def _nest_lines(lines: list[Line], entries: list[Entry], result: Classification) -> None:
    _check_tabs(lines, result)
    nest_by_depths(zip((line.indent for line in lines), entries, strict=True), result)


def _check_tabs(lines: list[Line], result: Classification) -> None:
    """Beside spaces, a tab counts as four. It may as well stand for their shorter step."""
    spaced = [len(line.margin) for line in lines if line.margin and "\t" not in line.margin]
    tabbed = [line for line in lines if "\t" in line.margin]
    if not spaced or not tabbed:
        return
    usual, other = (_parents(lines, width) for width in (4, min(4, *spaced)))
    for line, one, two in zip(lines, usual, other, strict=True):
        if one != two:
            cause = _("Tabs and spaces are mixed, so “%s” has no certain place. Use only one.")
            raise InputError(cause % line.text[:80], line=line.number)
    result.warn(tabbed[0].number, _("Tabs and spaces are mixed. A tab was read as four spaces."))


def _parents(lines: list[Line], tab_width: int) -> Iterator[int | None]:
    opened: list[tuple[int, int]] = []
    for line in lines:
        indent = len(line.margin.expandtabs(tab_width)) or line.indent
        while opened and opened[-1][0] >= indent:
            opened.pop()
        yield opened[-1][1] if opened else None
        opened.append((indent, line.number))


LAYOUT = Layout("indented", gettext_lazy("Indented text"), _plan, _nest, _fits_lines, _nest_lines)
