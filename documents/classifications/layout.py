"""What a layout says of itself. `registry.LAYOUTS` lists them all."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lxml import etree

from documents.classifications.columns import Columns, Plan
from documents.classifications.lists import Line
from documents.classifications.tree import Classification, Entry


@dataclass(frozen=True)
class Layout:
    """It has a pair of functions for each kind of file that it reads: one that says whether the
    file has this layout, and one that builds the tree."""

    name: str
    title: Any  # Translated lazily.
    plan_table: Callable[[Columns], Plan | None] = lambda _columns: None
    nest_table: Callable[[Columns, Plan, Classification], None] | None = None
    fits_lines: Callable[[list[Line], list[Entry]], bool] = lambda _lines, _entries: False
    nest_lines: Callable[[list[Line], list[Entry], Classification], None] | None = None
    xml_root: str = ""
    nest_xml: Callable[[etree._Element, Classification], None] | None = None

    def __str__(self) -> str:
        return str(self.title)
