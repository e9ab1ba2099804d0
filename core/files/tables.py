"""CSV and TSV files and workbooks as rows of text."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files.archives import blaming, is_zip
from core.files.sources import Source
from core.files.text import read_text

_DELIMITERS = "\t;,|"  # At equal evidence, the first.
_SAMPLE_ROWS = 500
_XLS_START = b"\xd0\xcf\x11\xe0"
_STATED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
# Apostrophes in front count, so that a cell which really starts with one survives.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")
_TEXT_AS_FORMULA = re.compile(r'="([^"]*)"')
_BLANKS = " \t\n\r\v\f\xa0\u3000\u200b\ufeff"

csv.field_size_limit(max(csv.field_size_limit(), 16 * limits.MB))


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]
    indent: int = field(default=0, compare=False)  # The most blanks that led a cell.


@dataclass
class Table:
    rows: list[Row]
    warnings: list[str] = field(default_factory=list)


def read_table(source: Source, encoding: str | None = None) -> Table:
    """Rows may differ in length. Blank ones are dropped; titles and headers are left in."""
    with blaming(source.name):
        if not is_spreadsheet(source):
            text, warnings = read_text(source, encoding)
            return Table(split_table(text), warnings)
        # Imported here because openpyxl is slow to load.
        from core.files.workbooks import read_workbook

        warnings = []
        return Table(_tidied(read_workbook(source.path, warnings)), warnings)


def is_spreadsheet(source: Source) -> bool:
    """Whether it is a workbook, which `read_table` reads and `read_text` does not."""
    with blaming(source.name):
        if is_zip(source.path):
            return True
        with source.path.open("rb") as file:
            return file.read(len(_XLS_START)) == _XLS_START


def spreadsheet_cell(text: str) -> str:
    """For a CSV export: text that a spreadsheet will not run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[bytes]:
    """A CSV file for a spreadsheet."""
    yield codecs.BOM_UTF8  # Or Excel reads the file in the system's code page.
    for row in rows:
        line = io.StringIO()
        cells = (spreadsheet_cell(cell) if isinstance(cell, str) else cell for cell in row)
        csv.writer(line).writerow(cells)
        yield line.getvalue().encode()


def split_table(text: str) -> list[Row]:
    if stated := _STATED_DELIMITER.match(text):
        return _tidied(_records(text[stated.end() :], stated[1]))
    delimiter = _delimiter(text)
    if inner := _unquoted_once(text, delimiter):
        delimiter = _delimiter("\n".join(record for _line, record in inner[:_SAMPLE_ROWS]))
        return _tidied((line, row) for line, record in inner for row in _reader(record, delimiter))
    return _tidied(_records(text, delimiter))


def _reader(text: str, delimiter: str) -> "csv._reader":  # type: ignore[name-defined]
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == '"':
        raise InputError(_("A quotation mark cannot separate the columns."), line=1)
    # If the marker row is not read by itself, an open quotation has swallowed it.
    reader = _reader(text + "\n.", delimiter)
    texts = re.split("\r?\n", text)
    lines = len(texts)
    quotes_a_word = re.compile(
        rf'(^|{re.escape(delimiter)}) *"[^"]+" *[^\s"{re.escape(delimiter)}]'
    )
    line = 1
    try:
        for cells in reader:
            if reader.line_num > lines >= line:
                raise InputError(_("A quotation mark opens a cell and none closes it."), line=line)
            if reader.line_num == line <= lines and quotes_a_word.search(texts[line - 1]):
                yield line, _split_keeping_quotes(texts[line - 1], delimiter)
            elif line <= lines:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(_("The row cannot be read (%s).") % error, line=line) from error


def _split_keeping_quotes(text: str, delimiter: str) -> list[str]:
    """The csv module would drop the quotation marks of a cell such as `"Big" apples`."""
    mark = re.escape(delimiter)
    cells = re.findall(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*)){mark}', text + delimiter)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _delimiter(text: str) -> str:
    """The one that gives most rows the same number of cells, with no stray quotation marks."""

    def evidence(delimiter: str) -> float:
        rows = [row for row in islice(_reader(text[: limits.MB], delimiter), _SAMPLE_ROWS) if row]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            return 0
        agreeing = max(widths.values())
        stray = sum(any(re.search(r'[\t;,|]"|"[\t;,|]|"$', cell) for cell in row) for row in rows)
        score = (agreeing + widths.total() - stray) / len(rows)
        # Commas are common inside names; a tab or semicolon in every row is not.
        is_prose = delimiter == "," and not re.search(",(?! )", text[: limits.MB])
        return round(score / 3 if is_prose else score, 1)

    return max(_DELIMITERS, key=evidence)


def _unquoted_once(text: str, delimiter: str) -> list[tuple[int, str]]:
    """The records of a table that a spreadsheet took for one column and quoted again."""
    if not text.lstrip().startswith('"'):
        return []
    records = []
    for line, cells in _records(text, delimiter):
        if any(cells[1:]):
            return []
        if cells and cells[0]:
            records.append((line, cells[0]))
    sample = [record for _line, record in records[:_SAMPLE_ROWS]]
    is_table = any(
        sum(bool(re.search(f"[{mark}](?! )", row)) for row in sample) > 0.9 * len(sample)
        for mark in _DELIMITERS
    )
    return records if is_table else []


def _tidied(records: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows, count = [], 0
    for line, record in records:
        count += len(record) + 1
        if count > limits.TABLE_CELLS:
            raise LimitError(_("The table has more than %d cells.") % limits.TABLE_CELLS, line=line)
        cells = [_plain(cell) if cell else "" for cell in record]
        if any(cells):
            indent = max(len(cell) - len(cell.lstrip()) for cell in record)
            rows.append(Row(line, cells, indent))
    return rows


def _plain(cell: str) -> str:
    cell = cell.strip(_BLANKS)
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:].strip(_BLANKS)
    protected = cell.startswith('="') and _TEXT_AS_FORMULA.fullmatch(cell)
    return protected[1] if protected else cell
