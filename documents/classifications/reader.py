"""A classification file of any layout, as a tree."""

import re
from collections import Counter
from pathlib import PurePosixPath

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError
from core.files.archives import blaming
from core.files.sources import Source
from core.files.tables import Row, is_spreadsheet, read_table, split_table
from core.files.text import read_text
from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    path_separator,
)
from documents.classifications.lists import Line, list_entries, split_lines
from documents.classifications.notes import without_notes
from documents.classifications.options import ReadingOptions
from documents.classifications.registry import LAYOUTS
from documents.classifications.sheet import Sheet, is_all_headings
from documents.classifications.tree import Classification
from documents.parsers.reader import XmlReader

_LEADING_COMMENTS = re.compile(r"(?:#(?![0-9,;\t]).*\n|\n)*+")


def check_layout(name: str | None) -> None:
    if name and name not in LAYOUTS:
        raise InputError(_("The layout must be one of: %s.") % ", ".join(LAYOUTS))


def read_classification(source: Source, options: ReadingOptions) -> Classification:
    with blaming(source.name):
        if is_spreadsheet(source):
            table = read_table(source)
            result = Classification(warnings=table.warnings)
            _read_rows(table.rows, options, result)
        else:
            text, warnings = read_text(source, options.encoding)
            result = Classification(warnings=warnings)
            _read_text(text, PurePosixPath(source.name).suffix.lower(), options, result)
        if not result.tops:
            raise InputError(_("The file holds no entries."))
    return result


def read_xml_classification(source: Source, options: ReadingOptions) -> Classification | None:
    """None for XML whose elements nest as its entries do, which is imported as it is."""
    reader = XmlReader(source)
    steps = reader.grow(limits.MB)
    try:
        first = next(steps)
    except InputError:
        return None  # The import of documents explains it, or repairs it.
    name = etree.QName(first[0]).localname.lower()
    known = [layout for layout in LAYOUTS.values() if layout.xml_root.lower() == name]
    layout = next(iter(known), LAYOUTS.get(options.layout or ""))
    if layout is None or layout.nest_xml is None:
        return None
    *_earlier, (root, _is_finished) = first, *steps
    result = Classification(layout.name, warnings=reader.warnings)
    with blaming(source.name):
        layout.nest_xml(root, result)
        if not result.tops:
            raise InputError(_("The file holds no entries."))
    return result


def _read_text(text: str, ending: str, options: ReadingOptions, result: Classification) -> None:
    comments = _LEADING_COMMENTS.match(text)
    assert comments is not None
    names_columns = options.label_column or options.code_column or options.parent_column
    reads_no_lines = bool(options.layout and not LAYOUTS[options.layout].nest_lines)
    needs_table = bool(names_columns) or reads_no_lines
    is_named_table = ending in (".csv", ".tsv")
    try:
        rows = split_table("\n" * comments[0].count("\n") + text[comments.end() :])
    except InputError:
        if needs_table or is_named_table:
            raise
        rows = []
    if needs_table or (not _is_list(text, is_named_table) and _is_table(rows, is_named_table)):
        result.notes += [line[1:].strip() for line in comments[0].split("\n") if line]
        _read_rows(rows, options, result)
    elif lines := split_lines(text, result):
        _read_lines(lines, options.layout, result)


def _is_list(text: str, is_named_table: bool) -> bool:
    """Tabs that indent labels, and commas inside them, do not make columns."""
    lines = [line.rstrip() for line in text[:100_000].split("\n") if line.strip()]
    if 2 * sum(bool(re.search(r"\S *[\t;,|](?! )", line)) for line in lines) >= len(lines):
        return False
    if lines and re.search(r"\S\t", lines[0]):
        return False  # The header of a table whose rows have one cell each.
    is_indented = 4 * sum(line[0].isspace() for line in lines) >= len(lines)
    return is_indented or (not is_named_table and bool(path_separator(lines, is_certain=False)))


def _is_table(rows: list[Row], is_named_table: bool) -> bool:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    if not widths:
        return False
    if is_all_headings(rows[0]):
        return True
    if max(widths.values()) >= max(min(0.9 * len(rows), len(rows) - 2), 0.6 * len(rows)):
        return True
    starts = [next(filter(None, row.cells)) for row in rows]
    if path_separator(starts, is_certain=False) or 2 * widths.total() < len(rows):
        return False
    is_staircase = 2 * sum(not row.cells[0] for row in rows) >= len(rows)
    return is_named_table or is_staircase or len(set(starts)) <= 0.7 * len(rows)


def _read_lines(lines: list[Line], stated: str | None, result: Classification) -> None:
    lines = without_notes(lines, result)
    entries = list_entries(lines)
    names = (
        [stated]
        if stated
        else [it.name for it in LAYOUTS.values() if it.fits_lines(lines, entries)]
    )
    if len(names) != 1:
        raise _unclear_layout(*sorted(names))
    result.layout = names[0]
    if (nest := LAYOUTS[result.layout].nest_lines) is None:
        raise _unclear_layout()
    nest(lines, entries, result)


def _read_rows(rows: list[Row], options: ReadingOptions, result: Classification) -> None:
    columns = Columns(Sheet(rows, options.header_line, result), options)
    result.layout, plan = _planned(columns)
    nest = LAYOUTS[result.layout].nest_table
    assert nest is not None
    nest(columns, plan, result)


def _planned(columns: Columns) -> tuple[str, Plan]:
    tried = [LAYOUTS[columns.layout]] if columns.layout else LAYOUTS.values()
    plans = {layout.name: plan for layout in tried if (plan := layout.plan_table(columns))}
    if not plans and columns.layout:
        raise InputError(
            _(
                "The columns for the layout “%s” were not found. Name them with the options "
                "“label column”, “code column” and “parent column”."
            )
            % columns.layout
        )
    if not plans:
        raise _unclear_layout()
    name = max(plans, key=lambda name: plans[name].is_stated)
    if rivals := [other for other in plans[name].doubts if other in plans]:
        raise _unclear_layout(name, *rivals)
    return name, plans[name]


def _unclear_layout(*candidates: str) -> InputError:
    if candidates:
        cause = _("The file fits more than one layout. Set the option “layout” to one of: %s.")
    else:
        cause = _("No hierarchy was found in the file. Set the option “layout” to one of: %s.")
    return InputError(cause % ", ".join(candidates or LAYOUTS))
