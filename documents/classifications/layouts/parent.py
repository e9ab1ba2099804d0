"""A column names each entry's parent."""

from itertools import permutations

from django.utils.translation import gettext_lazy

from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    nest_by_parents,
)
from documents.classifications.layout import Layout
from documents.classifications.layouts.depths import are_depths
from documents.classifications.rows import labelled_entries
from documents.classifications.sheet import Column
from documents.classifications.tree import Classification

_COLUMNS_COMPARED = 30


def _plan(columns: Columns) -> Plan | None:
    named = [columns.parent] if columns.parent else columns.with_role("parent")
    pairs = [
        (parent, key)
        for parent, key in permutations(columns.all[:_COLUMNS_COMPARED], 2)
        if parent in named or (not named and _may_link(columns, parent, key))
    ]
    if not pairs:
        return None
    parent, key = max(pairs, key=lambda pair: (_share_found(*pair), pair[1].is_unique))
    is_coded = key is columns.code or key.role == "code" or key.holds_codes
    if not _share_found(parent, key) and not is_coded:
        key = columns.label_column(parent) or key
    label = (columns.label_column(parent, key) if is_coded else columns.label) or key
    codes = [key] if is_coded and not columns.code else columns.code_columns(label, parent)
    return Plan(label, next((it for it in codes if it is not label), None), parent, key)


def _may_link(columns: Columns, parent: Column, key: Column) -> bool:
    if columns.layout:
        return _share_found(parent, key) > 0
    return (
        parent.role not in ("level", "note", "group")
        and key.is_unique
        and len(key.filled) == len(key.values)
        and _share_found(parent, key) >= (0.9 if key.holds_codes else 0.5)
        and not (all(parent.values) and "0" not in parent.distinct and are_depths(parent.values))
    )


def _share_found(parent: Column, key: Column) -> float:
    """How many of the parents have a row of their own."""
    named = {name for name, own in zip(parent.values, key.values, strict=True) if name != own}
    named -= {"", "0", "-1", "NULL"} - key.distinct
    found = sum(name in key.distinct or name.removesuffix(".0") in key.distinct for name in named)
    return found / len(named) if named else 0


def _nest(columns: Columns, plan: Plan, result: Classification) -> None:
    assert plan.key and plan.link
    entries = labelled_entries(columns, plan, result)
    links = [(plan.key.values[row], plan.link.values[row], entry) for row, entry in entries.items()]
    nest_by_parents(links, plan.key is plan.label, result)


LAYOUT = Layout("parent", gettext_lazy("A column that names each entry’s parent"), _plan, _nest)
