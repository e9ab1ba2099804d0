"""A classification file of any layout, as a tree."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import PurePosixPath

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.archives import blaming
from core.files.sources import Source
from core.files.tables import Row, is_spreadsheet, read_table, split_table
from core.files.text import read_text
from documents.classifications.codes import nest_by_codes
from documents.classifications.columns import Plan, Planner
from documents.classifications.hierarchy import (
    nest_by_depths,
    nest_by_parents,
    nest_by_paths,
    path_separator,
)
from documents.classifications.lists import as_path, read_list, split_lines
from documents.classifications.options import ReadingOptions
from documents.classifications.sheet import Column, Sheet, is_all_headings
from documents.classifications.tree import Classification, Entry, attribute_name

_LEADING_COMMENTS = re.compile(r"(?:#(?![0-9,;\t]).*\n|\n)*+")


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


def _read_text(text: str, ending: str, options: ReadingOptions, result: Classification) -> None:
    comments = _LEADING_COMMENTS.match(text)
    assert comments is not None
    names_columns = options.label_column or options.code_column or options.parent_column
    needs_table = bool(names_columns) or options.layout in ("levels", "parent", "depths")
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
        read_list(lines, options.layout, result)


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


def _read_rows(rows: list[Row], options: ReadingOptions, result: Classification) -> None:
    sheet = Sheet(rows, options.header_line, result)
    plan = Planner(sheet, options).plan()
    result.layout = plan.layout
    entries = _entries(sheet, plan)
    if plan.layout == "levels":
        nest_by_paths(_level_paths(entries, plan, result), result)
        return
    kept = [index for index, entry in enumerate(entries) if _is_entry(entry, plan, result)]
    if plan.layout == "codes":
        nest_by_codes([entries[index] for index in kept], result)
    elif plan.layout == "paths":
        separator = path_separator(plan.label.filled, is_certain=True)
        assert separator is not None
        nest_by_paths((as_path(entries[index], separator) for index in kept), result)
    elif plan.link and plan.key:
        links = [(plan.key.values[i], plan.link.values[i], entries[i]) for i in kept]
        nest_by_parents(links, plan.key is plan.label, result)
    else:
        depths = (
            [int(it) for it in plan.link.values] if plan.link else [r.indent for r in sheet.rows]
        )
        nest_by_depths(((depths[index], entries[index]) for index in kept), result)


def _entries(sheet: Sheet, plan: Plan) -> list[Entry]:
    """One for each row, with the columns that the plan does not use as its attributes."""
    others: dict[str, Column] = {}
    for column in sheet.columns:
        if column not in plan.columns:
            others[attribute_name(column.heading or f"column {column.number}", others)] = column
    return [
        Entry(
            plan.label.values[index],
            row.line,
            plan.code.values[index] if plan.code else "",
            {name: it.values[index] for name, it in others.items() if it.values[index]},
        )
        for index, row in enumerate(sheet.rows)
    ]


def _is_entry(entry: Entry, plan: Plan, result: Classification) -> bool:
    """A row that is none, such as a footnote, goes to the notes."""
    is_code_only = not entry.label and entry.code and " " not in entry.code
    if is_code_only:
        entry.label = entry.code
        result.warn(entry.line, _("“%s” has no label, so its code stands for it.") % entry.code)
    if entry.label and (entry.code or plan.layout != "codes"):
        return True
    _keep_as_note(entry, result)
    return False


def _keep_as_note(entry: Entry, result: Classification) -> None:
    text = " ".join(filter(None, [entry.code, entry.label, *entry.attributes.values()]))
    result.notes.append(text)
    result.warn(entry.line, _("“%s” has no place in the tree, and was kept as a note.") % text[:80])


def _level_paths(entries: list[Entry], plan: Plan, result: Classification) -> Iterator[list[Entry]]:
    above: list[tuple[str, str]] = []
    for index, row in enumerate(entries):
        steps = [
            (label.values[index], code.values[index] if code else "") for label, code in plan.levels
        ]
        first = next((level for level, step in enumerate(steps) if any(step)), None)
        if first is None:
            _keep_as_note(row, result)
            continue
        # Cells left blank, or merged, repeat the row above.
        above = (above or steps)[:first] + steps[first:]
        path = [Entry(label or code, row.line, code) for label, code in above if label or code]
        path[-1].code = path[-1].code or row.code
        path[-1].attributes = row.attributes
        yield path
