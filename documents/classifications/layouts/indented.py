"""An entry stands further right than its parent."""

from django.utils.translation import gettext_lazy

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
    nest_by_depths(zip((line.indent for line in lines), entries, strict=True), result)


LAYOUT = Layout("indented", gettext_lazy("Indented text"), _plan, _nest, _fits_lines, _nest_lines)
