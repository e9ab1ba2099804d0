"""Turns each layout of a thesaurus table into the same records, one for each row or path step."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from thesaurus.formats import table_headings as headings
from thesaurus.formats.links import BROADER, NARROWER, RELATED, REPLACED_BY
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.table_guesses import columns_of, guess_layout
from thesaurus.formats.table_headings import Column, Row, find_headings, role_of
from thesaurus.formats.table_relations import (
    RELATION_TYPES,
    TO_CONCEPTS,
    as_triples,
    names_relations,
)
from thesaurus.formats.vocabulary import (
    HIDDEN,
    NOTE_KINDS,
    PREFERRED,
    SYNONYM,
    Coverage,
    Vocabulary,
    Warnings,
    language_tag,
    term_text,
)

_PREFIX = re.compile(r"(?<![^\s,;])([\w-]+):(?=[^\s/])")
_WITH_LANGUAGE = (
    PREFERRED,
    SYNONYM,
    HIDDEN,
    *NOTE_KINDS,
    headings.NOT_TRIGGERING,
    headings.NOT_ADDED,
)


@dataclass
class Record:
    line: int
    cells: list[tuple[Column, str]] = field(default_factory=list)
    is_mention: bool = False  # Of the second term in a row with a relation.

    def of(self, *roles: str) -> list[tuple[Column, str]]:
        return [(column, text) for column, text in self.cells if column.role in roles]

    def first(self, role: str) -> str:
        return next((term_text(text) for _column, text in self.of(role)), "")


def split_records(
    rows: Sequence[Row], vocabulary: Vocabulary, layout: str | None
) -> tuple[list[Record], list[Column]]:
    """`layout` is the user's word that the table has no headings, and what it holds."""
    warnings = vocabulary.warnings
    if not layout and names_relations(rows):
        rows = list(as_triples(rows, warnings))
        columns = [Column("", role) for role in (PREFERRED, headings.RELATION, headings.TARGET)]
        vocabulary.guess = _("No headings were found: each row was read as a relation, as in")
    elif not layout and (found := find_headings([cells for _line, cells in rows])):
        place, columns = found
        body = [row for row in rows[place + 1 :] if row[1] != rows[place][1]]
        rows = _with_preamble(rows[:place], body, vocabulary)
        if all(column.role != headings.RELATION for column in columns):
            columns = [
                it._replace(role=RELATED) if it.role == headings.TARGET_CODE else it
                for it in columns
            ]
    else:
        rows = [row for row in rows if not row[1][0].startswith("# ")]
        if not rows:
            return [], []
        if not layout:
            layout = guess_layout(rows)
            vocabulary.guess = (
                _("No headings were found: the layout “%s” was guessed, as in") % layout
            )
        columns = columns_of(layout, rows)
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


def _with_preamble(above: Sequence[Row], rows: list[Row], vocabulary: Vocabulary) -> list[Row]:
    """Above its headings, a SKOS Play sheet describes the scheme and declares prefixes."""
    prefixes = {}
    for _line, cells in above:
        name, value, more = (*cells, "", "")[:3]
        name = name.casefold()
        if name in ("prefix", "@prefix") and more:
            prefixes[value.rstrip(":")] = more.strip("<>")
        elif name in ("conceptscheme uri", "graph uri") and valid_uri(value):
            vocabulary.uri = valid_uri(value) or ""
        elif re.fullmatch(r"(dct|dcterms|dc):title(@.*)?", name) and value:
            vocabulary.title = vocabulary.title or term_text(value)
        else:
            problem = _("Rows above the headings are not used")
            vocabulary.warnings.add(problem, term_text(" ".join(cells)))
    if not prefixes:
        return rows

    def expanded(cell: str) -> str:
        return _PREFIX.sub(lambda found: prefixes.get(found[1], found[0]), cell)

    vocabulary.uri = expanded(vocabulary.uri)
    return [(line, list(map(expanded, cells))) for line, cells in rows]


def _record(line: int, cells: Sequence[str], columns: list[Column]) -> Record:
    padded = [*columns, *[Column("")] * (len(cells) - len(columns))]
    pairs = zip(padded, cells, strict=False)
    return Record(line, [(column, cell) for column, cell in pairs if term_text(cell)])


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
    above: list[tuple[Column, str]] = []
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
        # A row with no term of its own speaks of the one above.
        own = record.of(PREFERRED, headings.CODE, headings.URI)
        record.cells += [] if own else above
        above = own or above
        if other and role in RELATION_TYPES:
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
