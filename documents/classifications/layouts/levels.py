"""A column for each level."""

import re
from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext_lazy

from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    nest_by_paths,
)
from documents.classifications.layout import Layout
from documents.classifications.rows import keep_as_note, row_entries
from documents.classifications.sheet import Column
from documents.classifications.tree import Classification, Entry


def _plan(columns: Columns) -> Plan | None:
    used = _numbered_levels(columns)
    is_stated = len(used) > 1
    if not is_stated:
        used = [it for it in columns.all if it.role not in ("note", "description")]
    codes = [it for it in used if it.role == "code" or it.holds_codes or it is columns.code]
    labels = [it for it in used if it not in codes]
    if not labels or not (columns.layout or _make_groups(labels)):
        return None
    if len(codes) == len(labels) > 1:
        return Plan(labels[-1], levels=list(zip(labels, codes, strict=True)), is_stated=is_stated)
    code = next(iter(columns.code_columns(*labels)), None)
    return Plan(labels[-1], code, levels=[(label, None) for label in labels], is_stated=is_stated)


def _make_groups(labels: list[Column]) -> bool:
    is_named = all(column.role in ("level", "group") for column in labels[:2])
    return len(labels) > 1 and (is_named or len(labels[0].distinct) < 0.7 * len(labels[0].values))


def _numbered_levels(columns: Columns) -> list[Column]:
    """Those headed like `Level 1`, `Level 2`, and the codes that go with them."""
    stems = {
        column: (re.sub(r"[0-9]+", "#", column.heading.lower()))
        for column in columns.all
        if re.search(r"(?<![0-9])[0-9]{1,2}(?![0-9])", column.heading)
        and column.role not in ("note", "description", "parent")
    }
    counts = Counter(stems.values())
    numbered = [column for column, stem in stems.items() if counts[stem] > 1]
    numbered.sort(key=lambda column: int(re.findall("[0-9]{1,2}", column.heading)[-1]))
    return (
        numbered if any(column.role != "label" for column in numbered) or len(numbered) > 2 else []
    )


def _nest(columns: Columns, plan: Plan, result: Classification) -> None:
    nest_by_paths(_level_paths(row_entries(columns, plan), plan, result), result)


def _level_paths(entries: list[Entry], plan: Plan, result: Classification) -> Iterator[list[Entry]]:
    above: list[tuple[str, str]] = []
    for index, row in enumerate(entries):
        steps = [
            (label.values[index], code.values[index] if code else "") for label, code in plan.levels
        ]
        first = next((level for level, step in enumerate(steps) if any(step)), None)
        if first is None:
            keep_as_note(row, result)
            continue
        # Cells left blank, or merged, repeat the row above.
        above = (above or steps)[:first] + steps[first:]
        path = [Entry(label or code, row.line, code) for label, code in above if label or code]
        path[-1].code = path[-1].code or row.code
        path[-1].attributes = row.attributes
        yield path


LAYOUT = Layout("levels", gettext_lazy("A column per level"), _plan, _nest)
