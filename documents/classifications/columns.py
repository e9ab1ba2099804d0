"""Which of a table's columns make the tree."""

import re
from dataclasses import dataclass, field

from documents.classifications.options import ReadingOptions
from documents.classifications.sheet import Column, Sheet


@dataclass
class Plan:
    label: Column
    code: Column | None = None
    link: Column | None = None  # Each row's parent, or its depth.
    key: Column | None = None  # What a parent is named by.
    levels: list[tuple[Column, Column | None]] = field(default_factory=list)  # (label, code)
    is_stated: bool = False  # The headings leave no doubt, so other layouts are not tried.
    doubts: tuple[str, ...] = ()  # If one of these layouts fits as well, the user must choose.

    @property
    def columns(self) -> set[Column | None]:
        in_levels = (column for level in self.levels for column in level)
        return {self.label, self.code, self.link, self.key, *in_levels}


class Columns:
    """A table's columns, with those that the options name."""

    def __init__(self, sheet: Sheet, options: ReadingOptions) -> None:
        self.rows = sheet.rows
        self.all = sheet.columns
        self.label = sheet.column(options.label_column)
        self.code = sheet.column(options.code_column)
        self.parent = sheet.column(options.parent_column)
        self.layout = options.layout or ("parent" if self.parent else None)

    def label_column(self, *taken: Column | None) -> Column | None:
        def rank(column: Column) -> tuple[bool, bool, bool, bool]:
            is_sparse = 2 * len(column.filled) < len(column.values)
            is_text = column.role in ("label", "description")
            is_other = column.holds_codes or column.role in ("code", "parent", "note")
            return is_sparse, column.role != "label", not is_text, is_other or not column.is_unique

        free = [column for column in self.all if column not in taken]
        return self.label or min(free, key=rank, default=None)

    def code_columns(self, *taken: Column | None) -> list[Column]:
        if self.code:
            return [self.code]
        found = [
            column
            for column in self.all
            if column not in (*taken, self.label)
            and (column.role == "code" or (column.holds_codes and column.is_unique))
            and column.role not in ("parent", "note", "label")
        ]
        return sorted(found, key=lambda it: not re.search("code|코드", it.heading, re.IGNORECASE))

    def plan(self, label: Column | None, link: Column | None = None) -> Plan | None:
        codes = self.code_columns(label, link)
        return Plan(label, codes[0] if codes else None, link) if label else None

    def with_role(self, role: str) -> list[Column]:
        return [column for column in self.all if column.role == role]
