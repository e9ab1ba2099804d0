"""Turns each layout of a thesaurus table into the same records, one for each row or path step."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.formats import table_headings as headings
from thesaurus.formats.links import BROADER, NARROWER, RELATED, REPLACED_BY
from thesaurus.formats.table_headings import Column, find_headings, role_of
from thesaurus.formats.vocabulary import (
    HIDDEN,
    NOTE_KINDS,
    PREFERRED,
    SYNONYM,
    Coverage,
    Warnings,
    language_tag,
    term_text,
)

Row = tuple[int, Sequence[str]]  # Its line, and its cells.
TO_CONCEPTS = (BROADER, NARROWER, RELATED, REPLACED_BY, headings.USE)
_WITH_LANGUAGE = (
    PREFERRED,
    SYNONYM,
    HIDDEN,
    *NOTE_KINDS,
    headings.NOT_TRIGGERING,
    headings.NOT_ADDED,
)
_RELATION_TYPES = (*TO_CONCEPTS, SYNONYM, HIDDEN, *NOTE_KINDS)


@dataclass
class Record:
    line: int
    cells: list[tuple[Column, str]] = field(default_factory=list)
    is_mention: bool = False  # Of the second term in a row with a relation.

    def of(self, *roles: str) -> list[tuple[Column, str]]:
        return [(column, text) for column, text in self.cells if column.role in roles]

    def first(self, role: str) -> str:
        return next((term_text(text) for _column, text in self.of(role)), "")


def read_records(rows: Sequence[Row], warnings: Warnings) -> tuple[list[Record], list[Column]]:
    typed = [len(cells) > 2 and role_of(cells[1]) in _RELATION_TYPES for _line, cells in rows[:50]]
    if sum(typed) > max(len(typed) / 2, 1) and typed[0]:
        columns = [Column("", role) for role in (PREFERRED, headings.RELATION, headings.TARGET)]
    elif found := find_headings([cells for _line, cells in rows]):
        place, columns = found
        for _line, cells in rows[:place]:
            warnings.add(_("Rows above the headings are not used"), term_text(" ".join(cells)))
        rows = [row for row in rows[place + 1 :] if row[1] != rows[place][1]]
    else:
        rows = [row for row in rows if not row[1][0].startswith("# ")]
        columns = _guessed_columns(rows, warnings)
    records = [_record(line, cells, columns) for line, cells in rows]
    roles = [column.role for column in columns]
    if headings.RELATION in roles:
        return list(_from_relations(records, columns, warnings)), columns
    if roles.count(headings.LEVEL) > 1:
        return list(_from_paths(records, rows, columns)), columns
    return records, columns


def coverage(columns: list[Column], records: list[Record], language: str) -> Coverage:
    """The columns that the table has, even if they are empty."""
    roles = {column.role for column in columns}
    also = {
        headings.RELATION: (SYNONYM, BROADER, RELATED),
        headings.LEVEL: (PREFERRED, BROADER),
        headings.USE: (SYNONYM,),
        NARROWER: (BROADER,),
        REPLACED_BY: (headings.DEPRECATED,),
        headings.CODE: (headings.NOTATION,) if headings.URI in roles else (),
    }
    spoken = {language_tag(record.first(headings.LANGUAGE)) or language for record in records}
    return {
        (role, tag if role in _WITH_LANGUAGE else "")
        for column in {*columns, *(column for record in records for column, _text in record.cells)}
        for role in (column.role, *also.get(column.role, ()))
        for tag in ([language_tag(column.language or "") or ""] if column.language else spoken)
        if role
    }


def _record(line: int, cells: Sequence[str], columns: list[Column]) -> Record:
    padded = [*columns, *[Column("")] * (len(cells) - len(columns))]
    pairs = zip(padded, cells, strict=False)
    return Record(line, [(column, cell) for column, cell in pairs if term_text(cell)])


def _guessed_columns(rows: Sequence[Row], warnings: Warnings) -> list[Column]:
    width = max((len(cells) for _line, cells in rows), default=0)
    for line, cells in rows:
        if any("=>" in cell for cell in cells):
            cause = _(
                "A list with => rules needs commas between its terms, and no quotation marks."
            )
            raise InputError(cause, line=line)
    values = [cell for _line, cells in rows for cell in cells if cell.strip()]
    wordy = sum(len(cell.split()) > 8 or not re.search(r"[^\W\d]", cell) for cell in values)
    if rows and (width < 2 or wordy > len(values) / 4):
        raise InputError(
            _(
                "No heading names a column of terms. Head the columns “term” and, for example, "
                "“synonyms”, “broader” or “related”."
            ),
            line=rows[0][0],
        )
    warnings.add(_("No headings were found: each row was read as a term and its synonyms."))
    return [Column("", PREFERRED), *[Column("", SYNONYM, None, True)] * (width - 1)]


def _from_relations(
    records: list[Record], columns: list[Column], warnings: Warnings
) -> Iterator[Record]:
    """A row is a term, a type such as BT, and the other term."""
    roles = [column.role for column in columns]
    after = columns[roles.index(headings.RELATION) + 1 :]
    targets = [
        *(column for column in columns if column.role == headings.TARGET),
        *(column for column in columns if column.role == RELATED),
        *(column for column in after if column.role in (PREFERRED, headings.UNKNOWN)),
    ]
    target = targets[0] if targets else None
    for record in records:
        other = next((text for column, text in record.cells if column is target), "")
        stated, code = record.first(headings.RELATION), record.first(headings.TARGET_CODE)
        role = role_of(stated)
        record.cells = [
            (column, text)
            for column, text in record.cells
            if column is not target and column.role not in (headings.RELATION, headings.TARGET_CODE)
        ]
        for column, _text in record.of(headings.UNKNOWN):
            warnings.add(_("Columns that are not used"), column.heading)
        record.cells = [cell for cell in record.cells if cell[0].role]
        if other and role in _RELATION_TYPES:
            name = code if code and role in TO_CONCEPTS else other
            record.cells.append((Column(stated, role, None, True), name))
        elif other or stated:
            problem = _("Rows with an unknown relation or no second term were left out")
            warnings.add(problem, f"{_('line %d') % record.line} ({stated})")
        yield record
        if other and role in TO_CONCEPTS and (code or headings.CODE not in roles):
            cells = [(Column("", PREFERRED), other), (Column("", headings.CODE), code)]
            yield Record(record.line, cells, is_mention=True)


def _from_paths(
    records: list[Record], rows: Sequence[Row], columns: list[Column]
) -> Iterator[Record]:
    """A row is a path. Empty cells at its start repeat the row above."""
    levels = [place for place, column in enumerate(columns) if column.role == headings.LEVEL]
    term, broader = Column("", PREFERRED, columns[levels[0]].language), Column("", BROADER)
    path: list[str] = []
    for record, (line, cells) in zip(records, rows, strict=True):
        steps = [term_text(cells[place]) if place < len(cells) else "" for place in levels]
        start = next((depth for depth, step in enumerate(steps) if step), len(steps))
        path = path[:start] + steps[start:]
        names = [step for step in path if step]
        for above, name in zip(["", *names], names, strict=False):
            yield Record(line, [(term, name), (broader._replace(is_one_per_line=True), above)])
        rest = [cell for cell in record.cells if cell[0].role != headings.LEVEL]
        if record.of(PREFERRED) and names:
            yield Record(line, [*rest, (broader._replace(is_one_per_line=True), names[-1])])
        elif rest:
            # The concept is already known by its name, so a code is only its notation.
            rest = [
                (column._replace(role=headings.NOTATION), text)
                if column.role in (headings.CODE, headings.URI)
                else (column, text)
                for column, text in rest
            ]
            yield Record(line, [*((term, name) for name in names[-1:]), *rest])
