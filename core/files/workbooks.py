"""The cells of an XLSX workbook, as its owner sees them."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from warnings import catch_warnings

import openpyxl
from django.utils.translation import gettext as _
from openpyxl.utils.escape import unescape

from core import limits
from core.errors import InputError, LimitError


def read_workbook(path: Path, warnings: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows of the first visible sheet, passing over a short cover sheet."""
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.TABLE_BYTES:
            raise LimitError(
                _("The workbook unpacks to more than %d MB.") % (limits.TABLE_BYTES // limits.MB)
            )
    try:
        # openpyxl warns of every style that it does not know.
        with path.open("rb") as file, catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
            visible = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
            yield from _rows(_main_sheet(visible, warnings) if len(visible) > 1 else visible[0])
    except InputError:
        raise
    except Exception as error:  # openpyxl raises nearly every kind for a damaged file.
        raise InputError(_("This is not an XLSX workbook, or it is damaged.")) from error


def _main_sheet(sheets: list[Any], warnings: list[str]) -> Any:
    sizes = {sheet: sum(any(row) for _number, row in _rows(sheet)) for sheet in sheets}
    largest = max(sizes.values())
    main = next(sheet for sheet in sheets if sizes[sheet] > largest / 2 or not largest)
    if others := [sheet.title for sheet in sheets if sheet is not main and sizes[sheet]]:
        warnings.append(
            _("Only the sheet “%(main)s” was read, and not: %(others)s.")
            % {"main": main.title, "others": ", ".join(others)}
        )
    return main


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # The size that a sheet states is often wrong.
    count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        count += len(row) + 1
        if count > limits.TABLE_CELLS:
            raise LimitError(_("The table has more than %d cells.") % limits.TABLE_CELLS)
        yield number, [_shown(cell) for cell in row]


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        text = re.sub("[\ud800-\udfff]", "\ufffd", unescape(value)).replace("\r\n", "\n")
        return " " * int(cell.alignment.indent or 0) + text
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # A code such as 01 or 1.10 is often a number with a format.
        if digits := re.fullmatch(r"0+(?:\.(0+))?", cell.number_format or ""):
            return f"{value:0{len(digits[0])}.{len(digits[1] or '')}f}"
        return f"{value:.15g}" if isinstance(value, float) else str(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)
