"""Writes the table of `table_writer` as a workbook, with every cell as text."""

import io
import re

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.tables import spreadsheet_cell
from thesaurus.formats.format import Format
from thesaurus.formats.table_writer import table_rows
from thesaurus.formats.vocabulary import UNWRITABLE, Vocabulary

_MOST_ROWS, _LONGEST_CELL = 1_048_576, 32_767


def write_xlsx(vocabulary: Vocabulary) -> list[bytes]:
    # Imported here because openpyxl is slow to load.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment
    from openpyxl.utils import get_column_letter

    rows = [list(map(_stored, row)) for row in table_rows(vocabulary)]
    if len(rows) > _MOST_ROWS or any(len(text) > _LONGEST_CELL for row in rows for text in row):
        raise InputError(_("A workbook cannot hold so many rows, or so long a cell. Export CSV."))
    workbook, wrapped = Workbook(write_only=True), Alignment(wrap_text=True, vertical="top")
    sheet = workbook.create_sheet("Concepts")
    sheet.freeze_panes = "A2"
    for number in range(1, len(rows[0]) + 1):
        sheet.column_dimensions[get_column_letter(number)].width = 32

    def cell(text: str) -> object:
        if not text.startswith(("=", "#")) and "\n" not in text:
            return text or None
        made = WriteOnlyCell(sheet, text)
        made.data_type, made.alignment = "s", wrapped  # Never a formula or an error code.
        return made

    for row in rows:
        sheet.append(list(map(cell, row)))
    workbook.save(content := io.BytesIO())
    return [content.getvalue()]


def _stored(text: str) -> str:
    """So that an import does not take it for an escape or a guard."""
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", UNWRITABLE.sub("\ufffd", text))
    return spreadsheet_cell(text) if text.startswith(("'", '="')) else text


FORMAT = Format(
    "xlsx",
    "XLSX",
    (".xlsx",),
    write=write_xlsx,
    media_type="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
)
