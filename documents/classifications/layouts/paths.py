"""Each entry is written with all those above it."""

from django.utils.translation import gettext_lazy

from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    nest_by_paths,
    path_separator,
)
from documents.classifications.layout import Layout
from documents.classifications.lists import Line, as_path
from documents.classifications.rows import labelled_entries
from documents.classifications.tree import Classification, Entry


def _plan(columns: Columns) -> Plan | None:
    for column in [columns.label] if columns.label else columns.all:
        is_text = column.role != "note" and not column.holds_codes
        if is_text and column.is_unique and path_separator(column.filled, is_certain=False):
            return columns.plan(column)
    return columns.plan(columns.label_column()) if columns.layout else None


def _nest(columns: Columns, plan: Plan, result: Classification) -> None:
    _nest_paths(list(labelled_entries(columns, plan, result).values()), plan.label.filled, result)


def _fits_lines(lines: list[Line], entries: list[Entry]) -> bool:
    return bool(path_separator([entry.label for entry in entries], is_certain=False))


def _nest_lines(lines: list[Line], entries: list[Entry], result: Classification) -> None:
    _nest_paths(entries, [entry.label for entry in entries], result)


def _nest_paths(entries: list[Entry], texts: list[str], result: Classification) -> None:
    separator = path_separator(texts, is_certain=True)
    assert separator is not None
    nest_by_paths((as_path(entry, separator) for entry in entries), result)


LAYOUT = Layout(
    "paths", gettext_lazy("Paths such as A > B > C"), _plan, _nest, _fits_lines, _nest_lines
)
