"""Whether a text is a table, and its rows."""

import csv
import re

from core.errors import InputError
from core.files.tables import split_table
from thesaurus.formats import solr
from thesaurus.formats.file import SAMPLE_BYTES, ThesaurusFile
from thesaurus.formats.format import Fit
from thesaurus.formats.table_headings import LEVEL, Column, Row, find_headings
from thesaurus.formats.table_relations import names_relations

TABLE_ENDINGS = (".csv", ".tsv", ".tab")


def fits_table(file: ThesaurusFile) -> Fit:
    lines = file.sample
    if not lines or file.options.layout:
        return Fit.of(file.is_workbook or lines)
    is_skos_sheet = any("skos:preflabel" in line.lower() for line in lines[:20])
    if is_skos_sheet or _is_sparse(lines) or _has_relations(lines):
        return Fit.LIKELY
    if _has_headings(lines) or (file.is_named(*TABLE_ENDINGS) and not solr.has_one_way_rule(lines)):
        return Fit.LIKELY
    if lines[0].startswith("sep=") or sum(map(_is_table_row, lines)) > len(lines) / 2:
        return Fit.LIKELY
    return Fit.POSSIBLE if find_headings([lines[:1]]) else Fit.NO


def _is_sparse(lines: list[str]) -> bool:
    return sum(line[0] in ",;" for line in lines) > len(lines) / 5


def _has_relations(lines: list[str]) -> bool:
    return names_relations(
        [(0, [cell.strip(' "') for cell in re.split("[,;]", it)]) for it in lines]
    )


def _is_table_row(line: str) -> bool:
    return bool(re.search(r'","', line) or ("," not in line and re.search(r"\S *[\t;] *\S", line)))


def _has_headings(lines: list[str]) -> bool:
    """`name, label` is a synonym rule: headings name different things, and come first."""
    widths = {line.count(",") for line in lines if '"' not in line}
    if ", " in lines[0] and max(widths, default=0) > lines[0].count(",") > 0:
        return False
    if _heading_delimiter(lines[0]):
        return True
    rows = [row.cells for row in split_table("\n".join(lines[:20]).replace('"', ""))]
    found = find_headings(rows)
    if not found or any(all(row[:2]) and len(row) > 1 for row in rows[: found[0]]):
        return False
    return _names_several_things(found[1])


def _heading_delimiter(line: str) -> str | None:
    for delimiter in ",;\t":
        found = find_headings(list(csv.reader([line[:SAMPLE_BYTES]], delimiter=delimiter)))
        if found and _names_several_things(found[1]):
            return delimiter
    return None


def _names_several_things(columns: list[Column]) -> bool:
    kinds = {(column.role, column.language) for column in columns if column.role}
    return len(kinds) > 1 or any(role == LEVEL for role, _language in kinds)


def split_rows(text: str) -> list[Row]:
    """Headings in the first line settle the delimiter, whatever lists the cells below hold."""
    delimiter = _heading_delimiter(text[:SAMPLE_BYTES].partition("\n")[0])
    if not delimiter:
        return [(row.line, row.cells) for row in split_table(text)]
    try:
        return [(row.line - 1, row.cells) for row in split_table(f"sep={delimiter}\n{text}")]
    except InputError as error:
        error.line = error.line and error.line - 1
        raise
