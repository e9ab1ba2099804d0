"""The cells of an XLSX, XLS or ODS workbook, as its owner sees them.

XLSX is read by openpyxl, since calamine gives no number formats or indentation, and a code such
as 007 or a hierarchy often rests on those.
"""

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
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core import limits
from core.errors import InputError, LimitError
from core.processes.sandbox import run_limited


def read_workbook(path: Path, warnings: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows of the first visible sheet, passing over a short cover sheet."""
    try:
        if _is_xlsx(path):
            yield from _read_xlsx(path, warnings)
        else:
            # Calamine lays out every cell up to the last, and running out of memory ends a process.
            sheets = run_limited(_other_sheets, path, seconds=limits.WORKBOOK_SECONDS)
            yield from sheets[_main_sheet({name: len(it) for name, it in sheets.items()}, warnings)]
    except InputError:
        raise
    except Exception as error:  # openpyxl raises nearly every kind for a damaged file.
        raise _damaged() from error


def _damaged() -> InputError:
    return InputError(_("This is no XLSX, XLS or ODS workbook, or it is damaged or encrypted."))


def _is_xlsx(path: Path) -> bool:
    size, names = path.stat().st_size, []
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            with zipfile.ZipFile(file) as archive:
                size, names = sum(it.file_size for it in archive.infolist()), archive.namelist()
    if size > limits.TABLE_BYTES:
        raise LimitError(
            _("The workbook unpacks to more than %d MB.") % (limits.TABLE_BYTES // limits.MB)
        )
    return "[Content_Types].xml" in names and "xl/workbook.bin" not in names


def _read_xlsx(path: Path, warnings: list[str]) -> Iterator[tuple[int, list[str]]]:
    # openpyxl warns of every style that it does not know.
    with path.open("rb") as file, catch_warnings(action="ignore"):
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
        visible = {it.title: it for it in workbook.worksheets if it.sheet_state == "visible"}
        sizes = dict.fromkeys(visible, 0)
        if len(visible) > 1:
            sizes = {name: sum(any(row) for _at, row in _rows(it)) for name, it in visible.items()}
        yield from _rows(visible[_main_sheet(sizes, warnings)])


def _other_sheets(path: Path) -> dict[str, list[tuple[int, list[str]]]]:
    """The rows that hold anything, of each visible sheet."""
    sheets = {}
    try:
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        for each in workbook.sheets_metadata:
            if each.visible == SheetVisibleEnum.Visible and each.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(each.name)
                last_row, last_column = sheet.end or (0, 0)
                if (last_row + 1) * (last_column + 1) > limits.TABLE_CELLS:
                    raise LimitError(_("The table has more than %d cells.") % limits.TABLE_CELLS)
                rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
                texts = ((number, list(map(_text, row))) for number, row in rows)
                sheets[each.name] = [row for row in texts if any(row[1])]
    except InputError:
        raise
    except BaseException:  # A panic in calamine is no Exception.
        raise _damaged() from None
    return sheets


def _main_sheet(sizes: dict[str, int], warnings: list[str]) -> str:
    largest = max(sizes.values())
    main = next(name for name, size in sizes.items() if size > largest / 2 or not largest)
    if others := [name for name, size in sizes.items() if name != main and size]:
        warnings.append(
            _("Only the sheet “%(main)s” was read, and not: %(others)s.")
            % {"main": main, "others": ", ".join(others)}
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
    if isinstance(value, str):
        return " " * int(cell.alignment.indent or 0) + _text(unescape(value))
    # A code such as 01 or 1.10 is often a number with a format.
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if is_number and (digits := re.fullmatch(r"0+(?:\.(0+))?", cell.number_format or "")):
        return f"{value:0{len(digits[0])}.{len(digits[1] or '')}f}"
    return _text(value)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return re.sub("[\ud800-\udfff]", "\ufffd", value).replace("\r\n", "\n")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return f"{value:.15g}" if isinstance(value, float) else str(value)
