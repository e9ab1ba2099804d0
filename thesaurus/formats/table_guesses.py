"""What the columns of a table without headings hold."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.formats import table_headings as headings
from thesaurus.formats.links import BROADER
from thesaurus.formats.table_headings import Column, Row
from thesaurus.formats.vocabulary import PREFERRED, SYNONYM

LAYOUTS = ("synonyms", "levels", "parents", "codes")


def guess_layout(rows: Sequence[Row]) -> str:
    """Refuses a table that fits two."""
    for line, cells in rows:
        if any("=>" in cell for cell in cells):
            cause = _(
                "A list with => rules needs commas between its terms, and no quotation marks."
            )
            raise InputError(cause, line=line)
    first, second = _column(rows, 0), _column(rows, 1)
    is_coded = len(first) == len(rows) and all(
        re.fullmatch(r"\S*\d\S*|\w+://\S+", it) for it in first
    )
    texts = second if is_coded else [cell for _line, cells in rows for cell in cells if cell]
    wordy = sum(len(cell.split()) > 8 or not re.search(r"[^\W\d]", cell) for cell in texts)
    if not second or wordy > len(texts) / 4:
        raise InputError(
            _(
                "No heading names a column of terms. Head the columns “term” and, for example, "
                "“synonyms”, “broader” or “related”."
            ),
            line=rows[0][0],
        )
    is_staircase = len(first) < len(rows)
    if is_staircase and all(sum(map(bool, cells)) == 1 for _line, cells in rows):
        return "levels"
    if is_coded and not any(re.search(r"[^\W\d]", code) and "://" not in code for code in first):
        return "codes"
    fitting = {
        "levels": len(set(first)) < 0.75 * len(rows),
        "parents": sum(map(set(first).__contains__, second)) + len(second) - len(set(second))
        > len(second) / 4,
        "codes": is_coded,
    }
    if others := [name for name, fits in fitting.items() if fits]:
        cause = _(
            "The table has no headings and fits more than one layout. Add headings, or set the "
            "option “layout” to one of: %s."
        )
        raise InputError(cause % ", ".join(["synonyms", *others]), line=rows[0][0])
    return "synonyms"


def columns_of(layout: str, rows: Sequence[Row]) -> list[Column]:
    leading = [PREFERRED]
    if layout == "parents":
        leading = [PREFERRED, BROADER]
    elif layout == "codes":
        has_parents = not set(_column(rows, 0)).isdisjoint(_column(rows, 2))
        leading = [headings.CODE, PREFERRED, *[BROADER] * has_parents]
    width = max(len(cells) for _line, cells in rows)
    roles = (
        [headings.LEVEL] * max(width, 2) if layout == "levels" else [*leading, *[SYNONYM] * width]
    )
    return [Column("", role, None, True) for role in roles[: max(width, 2)]]


def _column(rows: Sequence[Row], place: int) -> list[str]:
    return [cells[place] for _line, cells in rows if place < len(cells) and cells[place]]
