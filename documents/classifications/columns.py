"""Which layout a table has, and which of its columns make the tree."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise, permutations

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.classifications.codes import codes_nest
from documents.classifications.hierarchy import path_separator
from documents.classifications.options import ReadingOptions, unclear_layout
from documents.classifications.sheet import Column, Sheet

_COLUMNS_COMPARED = 30


@dataclass
class Plan:
    layout: str
    label: Column
    code: Column | None = None
    link: Column | None = None  # Each row's parent, or its depth.
    key: Column | None = None  # What a parent is named by.
    levels: list[tuple[Column, Column | None]] = field(default_factory=list)  # (label, code)

    @property
    def columns(self) -> set[Column | None]:
        in_levels = (column for level in self.levels for column in level)
        return {self.label, self.code, self.link, self.key, *in_levels}


class Planner:
    """Each method gives the plan for one layout, or nothing if the table does not have it."""

    def __init__(self, sheet: Sheet, options: ReadingOptions) -> None:
        self._rows = sheet.rows
        self._columns = sheet.columns
        self._label = sheet.column(options.label_column)
        self._code = sheet.column(options.code_column)
        self._parent = sheet.column(options.parent_column)
        self._layout = options.layout or ("parent" if self._parent else None)

    def plan(self) -> Plan:
        planners = {
            "parent": self._by_parent,
            "depths": self._by_depths,
            "paths": self._by_paths,
            "codes": self._by_codes,
            "levels": self._by_levels,
            "indented": self._by_indent,
        }
        if self._layout:
            if plan := planners[self._layout]():
                return plan
            raise InputError(
                _(
                    "The columns for the layout “%s” were not found. Name them with the options "
                    "“label column”, “code column” and “parent column”."
                )
                % self._layout
            )
        if len(self._numbered_levels()) > 1 and (plan := self._by_levels()):
            return plan
        plan = next(filter(None, (planner() for planner in planners.values())), None)
        if plan is None:
            raise unclear_layout()
        is_label_named = self._label or plan.label.role == "label"
        if plan.layout == "codes" and not is_label_named and self._by_levels():
            raise unclear_layout("codes", "levels")
        return plan

    def _label_column(self, *taken: Column | None) -> Column | None:
        def rank(column: Column) -> tuple[bool, bool, bool, bool]:
            is_sparse = 2 * len(column.filled) < len(column.values)
            is_text = column.role in ("label", "description")
            is_other = column.holds_codes or column.role in ("code", "parent", "note")
            return is_sparse, column.role != "label", not is_text, is_other or not column.is_unique

        free = [column for column in self._columns if column not in taken]
        return self._label or min(free, key=rank, default=None)

    def _code_columns(self, *taken: Column | None) -> list[Column]:
        if self._code:
            return [self._code]
        found = [
            column
            for column in self._columns
            if column not in (*taken, self._label)
            and (column.role == "code" or (column.holds_codes and column.is_unique))
            and column.role not in ("parent", "note", "label")
        ]
        return sorted(found, key=lambda it: not re.search("code|코드", it.heading, re.IGNORECASE))

    def _plan(self, layout: str, label: Column | None, link: Column | None = None) -> Plan | None:
        codes = self._code_columns(label, link)
        return Plan(layout, label, codes[0] if codes else None, link) if label else None

    def _by_parent(self) -> Plan | None:
        named = [self._parent] if self._parent else self._with_role("parent")
        pairs = [
            (parent, key)
            for parent, key in permutations(self._columns[:_COLUMNS_COMPARED], 2)
            if parent in named or (not named and self._may_link(parent, key))
        ]
        if not pairs:
            return None
        parent, key = max(pairs, key=lambda pair: (_share_found(*pair), pair[1].is_unique))
        is_coded = key is self._code or key.role == "code" or key.holds_codes
        if not _share_found(parent, key) and not is_coded:
            key = self._label_column(parent) or key
        label = (self._label_column(parent, key) if is_coded else self._label) or key
        codes = [key] if is_coded and not self._code else self._code_columns(label, parent)
        return Plan(
            "parent", label, next((it for it in codes if it is not label), None), parent, key
        )

    def _may_link(self, parent: Column, key: Column) -> bool:
        if self._layout:
            return _share_found(parent, key) > 0
        return (
            parent.role not in ("level", "note", "group")
            and key.is_unique
            and len(key.filled) == len(key.values)
            and _share_found(parent, key) >= (0.9 if key.holds_codes else 0.5)
            and not (
                all(parent.values) and "0" not in parent.distinct and _are_depths(parent.values)
            )
        )

    def _by_depths(self) -> Plan | None:
        candidates = self._with_role("level") or (self._columns if self._layout else [])
        depths = next((it for it in candidates if all(map(_is_depth, it.values))), None)
        # Rows that are sorted by level say nothing by their order.
        if not depths or (not _are_depths(depths.values) and self._by_codes() and not self._layout):
            return None
        if depths.values == sorted(depths.values) and not self._layout and self._by_codes():
            return None
        return self._plan("depths", self._label_column(depths), depths)

    def _by_paths(self) -> Plan | None:
        columns = [self._label] if self._label else self._columns
        for column in columns:
            is_text = column.role != "note" and not column.holds_codes
            if is_text and column.is_unique and path_separator(column.filled, is_certain=False):
                return self._plan("paths", column)
        return self._plan("paths", self._label_column()) if self._layout else None

    def _by_codes(self) -> Plan | None:
        columns = self._code_columns()
        is_one_per_row = (it for it in columns if it.is_unique or it is self._code)
        code = next((it for it in is_one_per_row if codes_nest(it.filled)), None)
        code = code or (columns[0] if columns and self._layout == "codes" else None)
        label = self._label_column(code)
        return Plan("codes", label, code) if code and label else None

    def _by_levels(self) -> Plan | None:
        columns = self._numbered_levels()
        if len(columns) < 2:
            columns = [it for it in self._columns if it.role not in ("note", "description")]
        codes = [it for it in columns if it.role == "code" or it.holds_codes or it is self._code]
        labels = [it for it in columns if it not in codes]
        if not labels or not (self._layout or self._make_groups(labels)):
            return None
        if len(codes) == len(labels) > 1:
            return Plan("levels", labels[-1], levels=list(zip(labels, codes, strict=True)))
        code = next(iter(self._code_columns(*labels)), None)
        return Plan("levels", labels[-1], code, levels=[(label, None) for label in labels])

    def _make_groups(self, labels: list[Column]) -> bool:
        is_named = all(column.role in ("level", "group") for column in labels[:2])
        return len(labels) > 1 and (is_named or len(labels[0].distinct) < 0.7 * len(self._rows))

    def _by_indent(self) -> Plan | None:
        is_indented = 4 * sum(row.indent > self._rows[0].indent for row in self._rows) > len(
            self._rows
        )
        return self._plan("indented", self._label_column()) if is_indented or self._layout else None

    def _with_role(self, role: str) -> list[Column]:
        return [column for column in self._columns if column.role == role]

    def _numbered_levels(self) -> list[Column]:
        """Those headed like `Level 1`, `Level 2`, and the codes that go with them."""
        stems = {
            column: (re.sub(r"[0-9]+", "#", column.heading.lower()))
            for column in self._columns
            if re.search(r"(?<![0-9])[0-9]{1,2}(?![0-9])", column.heading)
            and column.role not in ("note", "description", "parent")
        }
        counts = Counter(stems.values())
        numbered = [column for column, stem in stems.items() if counts[stem] > 1]
        numbered.sort(key=lambda column: int(re.findall("[0-9]{1,2}", column.heading)[-1]))
        return (
            numbered
            if any(column.role != "label" for column in numbered) or len(numbered) > 2
            else []
        )


def _share_found(parent: Column, key: Column) -> float:
    """How many of the parents have a row of their own."""
    named = {name for name, own in zip(parent.values, key.values, strict=True) if name != own}
    named -= {"", "0", "-1", "NULL"} - key.distinct
    found = sum(name in key.distinct or name.removesuffix(".0") in key.distinct for name in named)
    return found / len(named) if named else 0


def _is_depth(value: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,3}", value))


def _are_depths(values: list[str]) -> bool:
    if not all(map(_is_depth, values)):
        return False
    depths = list(map(int, values))
    return all(after <= before + 1 for before, after in pairwise(depths))
