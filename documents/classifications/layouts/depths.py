"""A column gives each entry's level as a number."""

import re
from itertools import pairwise

from django.utils.translation import gettext_lazy

from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    nest_by_depths,
)
from documents.classifications.layout import Layout
from documents.classifications.layouts import codes
from documents.classifications.rows import labelled_entries
from documents.classifications.tree import Classification


def _plan(columns: Columns) -> Plan | None:
    candidates = columns.with_role("level") or (columns.all if columns.layout else [])
    depths = next((it for it in candidates if all(map(_is_depth, it.values))), None)
    if not depths:
        return None
    # Rows that are sorted by level say nothing by their order.
    says_nothing = not are_depths(depths.values) or depths.values == sorted(depths.values)
    if says_nothing and not columns.layout and codes.plan_by_codes(columns):
        return None
    return columns.plan(columns.label_column(depths), depths)


def _is_depth(value: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,3}", value))


def are_depths(values: list[str]) -> bool:
    if not all(map(_is_depth, values)):
        return False
    depths = list(map(int, values))
    return all(after <= before + 1 for before, after in pairwise(depths))


def _nest(columns: Columns, plan: Plan, result: Classification) -> None:
    assert plan.link
    entries = labelled_entries(columns, plan, result)
    nest_by_depths(((int(plan.link.values[row]), entry) for row, entry in entries.items()), result)


LAYOUT = Layout(
    "depths", gettext_lazy("A column that gives each entry’s level as a number"), _plan, _nest
)
