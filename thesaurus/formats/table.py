"""Reads a thesaurus from the rows of a CSV file or a spreadsheet."""

import re
from collections import Counter

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files import tables
from thesaurus.formats import skos_terms as skos
from thesaurus.formats import table_headings as headings
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Format
from thesaurus.formats.links import Linker, has_preferred, join
from thesaurus.formats.rdf import literal, valid_uri
from thesaurus.formats.table_detection import TABLE_ENDINGS, fits_table, split_rows
from thesaurus.formats.table_headings import Column
from thesaurus.formats.table_layouts import TO_CONCEPTS, Record, Row, coverage, read_records
from thesaurus.formats.vocabulary import (
    HIDDEN,
    NOTE_KINDS,
    PREFERRED,
    SYNONYM,
    Entry,
    NoteEntry,
    Statement,
    TermEntry,
    Vocabulary,
    language_tag,
    minted_uri,
    note_text,
    term_text,
)

_IDENTITY = (headings.URI, headings.CODE, headings.LANGUAGE, PREFERRED)
_NO = {"no", "n", "false", "0", "-", "아니오", "아니요"}
_OUTSIDE_BRACKETS = r"(?![^()]{0,200}\))"
# Not the comma of 1,2-dichloroethane.
_COMMA = re.compile(rf"(?:(?<!\d)[,，、]|,(?!\d)){_OUTSIDE_BRACKETS}")
_SEPARATOR = re.compile(rf"[\r\n|]|[;；]{_OUTSIDE_BRACKETS}")


def read_table(file: ThesaurusFile) -> Vocabulary:
    vocabulary = Vocabulary()
    if file.is_workbook:
        table = tables.read_table(file.source)
        rows: list[Row] = [(row.line, row.cells) for row in table.rows]
        for warning in table.warnings:
            vocabulary.warnings.add(warning)
    else:
        rows = split_rows(file.text)
    records, columns = read_records(rows, vocabulary.warnings)
    vocabulary.covers = coverage(columns, records, file.language)
    _Reader(vocabulary, records, file.language).read()
    return vocabulary


class _Reader:
    def __init__(self, vocabulary: Vocabulary, records: list[Record], language: str) -> None:
        self.vocabulary, self.records, self.language = vocabulary, records, language
        self.warn = vocabulary.warnings.add
        self.linker = Linker(vocabulary)
        self.splits_at_commas = _comma_lists(records)

    def read(self) -> None:
        entries: list[tuple[Record, Entry]] = []
        leads: list[Record] = []
        for record in self.records:
            if record.of(headings.USE) and record.of(PREFERRED):
                leads.append(record)
            elif entry := self._identify(record):
                entries.append((record, entry))
            elif entries and not record.of(*_IDENTITY) and any(c.role for c, _t in record.cells):
                # As under a merged cell.
                problem = _("Rows with no term were joined to the term above")
                self.warn(problem, _("line %d") % record.line)
                entries.append((record, entries[-1][1]))
            else:
                self.warn(_("Rows with no term were left out"), _("line %d") % record.line)
        for record in leads:
            for entry in self._targets(record, *record.of(headings.USE)[0]):
                entries.append((record, entry))
                entry.terms += [
                    TermEntry(term_text(text), self._language(record, column))
                    for column, text in record.of(PREFERRED)
                ]
        for record, entry in entries:
            for column, text in record.cells:
                if column.role not in (*_IDENTITY, headings.USE):
                    self._read_cell(entry, record, column, text)
        for record, entry in entries:
            self._limit_expansion(entry, record)
        described = {entry.uri for record, entry in entries if not record.is_mention}
        for _record, entry in entries:
            if entry.uri not in described:
                self.vocabulary.implied[entry.uri] = entry.name

    def _language(self, record: Record, column: Column) -> str:
        stated = column.language or record.first(headings.LANGUAGE)
        if (tag := language_tag(stated)) is None:
            self.warn(_("Invalid language tags were dropped"), stated)
        return tag or self.language

    def _identify(self, record: Record) -> Entry | None:
        terms = [
            (term_text(text), self._language(record, column))
            for column, text in record.of(PREFERRED)
        ]
        stated, code = record.first(headings.URI), record.first(headings.CODE)
        if stated:
            if not (uri := valid_uri(stated)):
                raise InputError(_("“%s” is not a URI.") % stated, line=record.line)
            entry = self.vocabulary.concept(uri)
        elif code and (terms or code in self.linker.by_code):
            entry = self._coded(code, terms)
        elif terms:
            entry = self.linker.named(*terms[0])
        else:
            return None
        if code:
            self.linker.by_code.setdefault(code, entry)
            _add_notation(entry, code)
        for term in terms:
            self.linker.add_preferred(entry, *term)
        return entry

    def _coded(self, code: str, terms: list[tuple[str, str]]) -> Entry:
        is_uri = code.startswith(("http://", "https://", "urn:"))
        entry = self.linker.by_code.get(code) or self.vocabulary.concept(
            (is_uri and valid_uri(code)) or minted_uri("code", code)
        )
        taken = {term.language for term in entry.terms}
        if any(term[1] in taken and not has_preferred(entry, *term) for term in terms):
            self.warn(_("Rows that share a code but not a term became separate concepts"), code)
            return self.vocabulary.concept(minted_uri("code", code, *(text for text, _l in terms)))
        return entry

    def _read_cell(self, entry: Entry, record: Record, column: Column, text: str) -> None:
        language, role = self._language(record, column), column.role
        if role in (SYNONYM, HIDDEN):
            values = _values(column, text)
            if column in self.splits_at_commas and _COMMA.search(text):
                self.warn(_("Columns whose cells were split at commas"), column.heading)
                values = [part for part in map(term_text, _COMMA.split(text)) if part]
            entry.terms += [TermEntry(value, language, role) for value in values]
        elif role in TO_CONCEPTS:
            for other in self._targets(record, column, text):
                join(entry, role, other)
        elif role in NOTE_KINDS:
            entry.notes.append(NoteEntry(role, language, note_text(text)))
        elif role == headings.NOTATION:
            for value in _values(column, text):
                _add_notation(entry, value)
        elif role == headings.DEPRECATED:
            entry.is_deprecated |= term_text(text).casefold() not in _NO
        elif role not in (headings.NOT_TRIGGERING, headings.NOT_ADDED):
            self.warn(_("Other columns were kept as notes"), column.heading or _("(no heading)"))
            prefix = f"{column.heading}: " if column.heading else ""
            entry.notes.append(NoteEntry("note", language, note_text(prefix + text)))

    def _targets(self, record: Record, column: Column, text: str) -> list[Entry]:
        known = self.linker.candidates
        is_one_name = not column.is_one_per_line and known(term_text(text))
        names = [term_text(text)] if is_one_name else _values(column, text)
        if len(names) == 1 and not column.is_one_per_line and not known(names[0]):
            parts = [term_text(part) for part in _COMMA.split(names[0])]
            names = parts if any(map(known, parts)) else names
        return [self.linker.find(name, self._language(record, column)) for name in names if name]

    def _limit_expansion(self, entry: Entry, record: Record) -> None:
        for column, text in record.of(headings.NOT_TRIGGERING, headings.NOT_ADDED):
            flag = "triggers" if column.role == headings.NOT_TRIGGERING else "is_added"
            named = {(value, self._language(record, column)) for value in _values(column, text)}
            entry.terms = [
                term._replace(**{flag: False}) if term[:2] in named else term  # type: ignore[arg-type]
                for term in entry.terms
            ]


def _values(column: Column, text: str) -> list[str]:
    parts = re.split("[\r\n]", text) if column.is_one_per_line else _SEPARATOR.split(text)
    return [value for value in map(term_text, parts) if value]


def _comma_lists(records: list[Record]) -> set[Column]:
    """Synonym columns that show no other way of listing: a separator, or more rows or columns."""
    columns, separated = set(), set()
    for record in records:
        for column, text in record.of(SYNONYM, HIDDEN):
            columns.add(column)
            if column.is_one_per_line or _SEPARATOR.search(text.strip()):
                separated.add(column)
    side_by_side = Counter((column.role, column.language) for column in columns)
    names = [record.first(PREFERRED) for record in records if record.of(SYNONYM, HIDDEN)]
    has_row_per_synonym = len(set(names)) < 0.8 * len(names)
    return {
        column
        for column in columns - separated
        if side_by_side[column.role, column.language] == 1 and not has_row_per_synonym
    }


def _add_notation(entry: Entry, code: str) -> None:
    if (statement := Statement("", skos.NOTATION, literal(code))) not in entry.statements:
        entry.statements.append(statement)


FORMAT = Format(
    "table",
    "CSV, XLSX, XLS, ODS",
    (*TABLE_ENDINGS, ".xlsx", ".xls", ".ods"),
    fits_table,
    read_table,
)
