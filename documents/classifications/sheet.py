"""A table as columns with headings, and what each column seems to hold."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files.tables import Row
from documents.classifications.codes import CODE, are_codes
from documents.classifications.tree import Classification

_ROLES = {
    "parent": r"\b(parent\w*|broader|bt|superior)\b|상위|부모",
    "note": r"\b(notes?|comments?|remarks?|definitions?|synonyms?|includes?|excludes?|url|uri|uf"
    r"|alt|alternative|status|date|source|examples?)\b|비고|설명|정의|동의어|유의어|주석",
    "code": r"\b(codes?|id|key|notation|number|no|treenumber)\b|코드|번호|기호",
    "label": r"\b(names?|labels?|titles?|terms?|headings?|child|caption)\b|(명|명칭|이름|용어)\b",
    "level": r"\b(level|lvl|depth|tier|l(?= \d))\b|수준|단계|레벨",
    "description": r"\bdesc(ription)?\b",
    "group": r"^(sub ?)?(category|class|group|division|section|department|family|path)\b( \d+)?$"
    r"|^(대|중|소|세|세세)분류$",
}
_TITLE_ROWS = 15


@dataclass(eq=False)
class Column:
    number: int
    heading: str
    values: list[str]

    @cached_property
    def role(self) -> str:
        """What its heading says."""
        return _role(self.heading)

    @cached_property
    def filled(self) -> list[str]:
        return [value for value in self.values if value]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.filled)

    @cached_property
    def holds_codes(self) -> bool:
        return are_codes(self.filled)

    @property
    def is_unique(self) -> bool:
        """Nearly every row has a value of its own."""
        return len(self.distinct) >= 0.7 * len(self.values)


class Sheet:
    def __init__(self, rows: list[Row], header_line: int | None, result: Classification) -> None:
        header = _stated_header(rows, header_line) if header_line else None
        if header_line is None:
            header = _named_header(rows) or _unnamed_header(rows, result)
        if header:
            result.notes += [_text_of(row) for row in rows if row.line < header.line]
            # A header is repeated where pages or files were joined.
            rows = [row for row in rows if row.line > header.line and row.cells != header.cells]
        if not rows:
            raise InputError(_("The file holds no entries."))
        self.rows = rows
        headings = header.cells if header else []
        used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell})
        if len(used) * len(rows) > limits.TABLE_CELLS:
            raise LimitError(_("The table has more than %d cells.") % limits.TABLE_CELLS)
        self.columns = [
            Column(index + 1, _cell(headings, index), [_cell(row.cells, index) for row in rows])
            for index in used
        ]

    def column(self, name: str | None) -> Column | None:
        """The one that an option names."""
        if not name:
            return None
        for column in self.columns:
            if column.heading.casefold() == name.strip().casefold():
                return column
        for column in self.columns:
            if str(column.number) == name.strip():
                return column
        known = ", ".join(f"{it.number} {it.heading}".strip() for it in self.columns)
        raise InputError(
            _("There is no column “%(name)s” with values. The columns are: %(known)s.")
            % {"name": name, "known": known}
        )


def is_all_headings(row: Row) -> bool:
    return len(row.cells) > 1 and all(map(_role, row.cells))


def _role(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|_", " ", heading[:200])
    words = unicodedata.normalize("NFC", spaced).lower()
    if len(words.split()) > 5:
        return ""
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), "")


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _text_of(row: Row) -> str:
    return " ".join(_filled(row))


def _stated_header(rows: list[Row], line: int) -> Row:
    header = next((row for row in rows if row.line == line), None)
    if header is None:
        raise InputError(_("No row starts on this line, so it cannot be the header."), line=line)
    return header


def _named_header(rows: list[Row]) -> Row | None:
    """A row of the words that people head columns with, below nothing but titles."""
    widest = 0
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        cells = _filled(row)
        named = sum(bool(_role(cell)) for cell in cells)
        has_code = any(re.fullmatch(CODE, it) and not (_role(it) or it.isalpha()) for it in cells)
        is_wide = len(cells) > max(widest, 1) or (index == 0 and _is_one_column(rows))
        recurs = any(it.cells[0] == cells[0] and it.cells != row.cells for it in rows[index:][:50])
        is_named = named >= (
            len(cells) / 2 if index == 0 and len(cells) != 2 else min(2, len(cells))
        )
        if is_wide and is_named and not has_code and not recurs:
            return row
        widest = max(widest, len(cells))
    return None


def _is_one_column(rows: list[Row]) -> bool:
    return not any(any(row.cells[1:]) for row in rows)


def _unnamed_header(rows: list[Row], result: Classification) -> Row | None:
    """The first row of several cells, if it is unlike the rows below it."""
    wide = (index for index, row in enumerate(rows[:_TITLE_ROWS]) if len(_filled(row)) > 1)
    index = next(wide, None)
    if index is None or len(rows) - index < 3:
        return None
    first, below = rows[index], rows[index + 1 : index + 2000]
    coded = [
        cell
        for place, cell in enumerate(first.cells)
        if are_codes([_cell(row.cells, place) for row in below])
    ]
    if any(coded):
        is_header = not any(re.fullmatch(CODE, cell) and not _role(cell) for cell in coded)
        return first if is_header else None
    tops = [row.cells[0] for row in below]
    starts_groups = tops[0] and (tops[1] in ("", tops[0]) or tops.count(tops[0]) > 1)
    is_full = len(_filled(first)) >= max(len(_filled(row)) for row in below)
    is_new = first.cells[0] and not any(first.cells[0] in row.cells for row in below)
    # In a staircase, a full row follows its own parents.
    if is_full and is_new and starts_groups and not (index and rows[0].cells[0] in tops):
        result.warn(
            first.line,
            _("“%s” was taken as the header. If it is an entry, set the option “header line” to 0.")
            % ", ".join(_filled(first)),
        )
        return first
    return None
