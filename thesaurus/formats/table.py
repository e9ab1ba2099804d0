"""Reads a thesaurus from the rows of a CSV file or a spreadsheet."""

import re
from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files import tables
from thesaurus.formats import table_headings as headings
from thesaurus.formats.collections import describe_collection
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Format
from thesaurus.formats.identifiers import COLLECTION, MAPPING_KINDS, NOTATION
from thesaurus.formats.links import BROADER, Linker, add_identifier, has_preferred, join
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.table_detection import TABLE_ENDINGS, fits_table, split_rows
from thesaurus.formats.table_headings import Column, Row
from thesaurus.formats.table_layouts import Record, coverage, split_records
from thesaurus.formats.table_relations import TO_CONCEPTS
from thesaurus.formats.vocabulary import (
    HIDDEN,
    NOTE_KINDS,
    PREFERRED,
    SYNONYM,
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    language_tag,
    minted_uri,
    note_text,
    term_text,
)

_IDENTITY = (headings.URI, headings.CODE, headings.LANGUAGE, PREFERRED)
_NO = {"no", "n", "false", "0", "-", "아니오", "아니요"}
# What databases and people write in place of an empty cell.
_NOTHING = {"NULL", "\\N", "n/a", "N/A", "#N/A", "-", "–", "—"}
_NO_PARENT = {"0", "-1", "null", "None", "none", "owl:Thing", "http://www.w3.org/2002/07/owl#Thing"}
_OUTSIDE_BRACKETS = r"(?![^()]{0,200}\))"
# Not the comma of 1,2-dichloroethane.
_COMMA = re.compile(rf"(?:(?<!\d)[,，、]|,(?!\d)){_OUTSIDE_BRACKETS}")
_JOINER = re.compile(rf"(?:;| \+ | AND ){_OUTSIDE_BRACKETS}")
_SEPARATOR = re.compile(rf"[\r\n|]|##|[;；]{_OUTSIDE_BRACKETS}")


def read_table(file: ThesaurusFile) -> Vocabulary:
    vocabulary = Vocabulary()
    if file.is_workbook:
        table = tables.read_table(file.source)
        rows: list[Row] = [(row.line, row.cells) for row in table.rows]
        for warning in table.warnings:
            vocabulary.warnings.add(warning)
    else:
        rows = split_rows(file.text)
    records, columns = split_records(rows, vocabulary, file.options.layout)
    vocabulary.covers = coverage(columns, records, file.language)
    read_records(vocabulary, records, file.language)
    return vocabulary


def read_records(vocabulary: Vocabulary, records: list[Record], language: str) -> None:
    """For any format whose records are cells with roles."""
    _Reader(vocabulary, records, language).read()


class _Reader:
    def __init__(self, vocabulary: Vocabulary, records: list[Record], language: str) -> None:
        self.vocabulary, self.records, self.language = vocabulary, records, language
        self.warn = vocabulary.warnings.add
        self.linker = Linker(vocabulary)
        self.collections: dict[str, str] = {}  # URIs, by URI, code and label.
        self.splits_at_commas = _comma_lists(records)

    def read(self) -> None:
        entries: list[tuple[Record, Entry]] = []
        leads: list[Record] = []
        groups: list[Record] = []
        for record in self.records:
            if re.search("collection|group|scheme", record.first(headings.TYPE), re.IGNORECASE):
                groups.append(record)
            elif record.of(PREFERRED) and _leads_elsewhere(record):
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
        for record in groups:
            self._read_group(record)
        self._read_cells(entries)
        self._read_cells(list(self._follow(leads)))
        for record, entry in entries:
            self._limit_expansion(entry, record)
        described = {entry.uri for record, entry in entries if not record.is_mention}
        for _record, entry in entries:
            if entry.uri not in described:
                self.vocabulary.implied[entry.uri] = entry.name

    def _read_cells(self, entries: list[tuple[Record, Entry]]) -> None:
        for record, entry in entries:
            for column, text in record.cells:
                if column.role not in (*_IDENTITY, headings.USE, headings.TYPE):
                    self._read_cell(entry, record, column, text)

    def _follow(self, leads: list[Record]) -> Iterator[tuple[Record, Entry]]:
        """Makes each a synonym of the terms that it says to use."""
        for record in leads:
            for cell in record.of(headings.USE):
                for entry in self._targets(record, *cell):
                    for column, text in record.of(PREFERRED):
                        term = TermEntry(term_text(text), self._language(record, column))
                        # The other term may list it too, and say its language.
                        languages = {own.language for own in entry.terms if own.text == term.text}
                        if not languages or term.language not in (self.language, *languages):
                            entry.terms.append(term)
                    yield record, entry

    def _read_group(self, record: Record) -> None:
        """A row of Opentheso or SKOS Play that is a collection, or the scheme."""
        labels = [
            (term_text(it), self._language(record, column)) for column, it in record.of(PREFERRED)
        ]
        names = [*filter(None, map(record.first, (headings.URI, headings.CODE))), *dict(labels)]
        if not names or "scheme" in record.first(headings.TYPE).casefold():
            self.vocabulary.title = self.vocabulary.title or record.first(PREFERRED)
            return
        uri = valid_uri(names[0]) or minted_uri("collection", names[0])
        self.collections |= dict.fromkeys(names, uri)
        self.vocabulary.statements += describe_collection(uri, labels)
        for column, text in record.of(COLLECTION):
            for name in _uris(column, text):
                for entry in self.linker.candidates(name)[:1]:
                    add_identifier(entry, COLLECTION, uri)

    def _collection(self, name: str) -> str:
        if name not in self.collections:
            uri = name.startswith(("http", "urn:")) and valid_uri(name)
            self.collections[name] = uri or minted_uri("collection", name)
            if not uri:
                self.vocabulary.statements += describe_collection(
                    self.collections[name], [(name, "")]
                )
        return self.collections[name]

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
            add_identifier(entry, NOTATION, code)
        for term in terms:
            self.linker.add_preferred(entry, *term)
        return entry

    def _coded(self, code: str, terms: list[tuple[str, str]]) -> Entry:
        entry = self.linker.coded(code)
        taken = {term.language for term in entry.terms}
        if any(term[1] in taken and not has_preferred(entry, *term) for term in terms):
            self.warn(_("Rows that share a code but not a term became separate concepts"), code)
            return self.vocabulary.concept(minted_uri("code", code, *(text for text, _l in terms)))
        return entry

    def _read_cell(self, entry: Entry, record: Record, column: Column, text: str) -> None:
        language, role = self._language(record, column), column.role
        if role in (SYNONYM, HIDDEN):
            is_blank = not column.is_one_per_line and term_text(text) in _NOTHING
            values = [] if is_blank else _values(column, text)
            if column in self.splits_at_commas and _COMMA.search(text):
                self.warn(_("Columns whose cells were split at commas"), column.heading)
                values = [part for part in map(term_text, _COMMA.split(text)) if part]
            entry.terms += [TermEntry(value, language, role) for value in values]
        elif role in TO_CONCEPTS:
            for other in self._targets(record, column, text):
                join(entry, role, other)
        elif role in NOTE_KINDS:
            notes = text.split("##") if column.heading.startswith("skos:") else [text]
            entry.notes += [NoteEntry(role, language, note_text(note)) for note in notes]
        elif role == COLLECTION:
            for name in _uris(column, text):
                add_identifier(entry, role, self._collection(name))
        elif role in MAPPING_KINDS:
            for name in _uris(column, text):
                if uri := valid_uri(name):
                    add_identifier(entry, role, uri)
                else:
                    self.warn(_("Mappings that are no URI were left out"), name)
        elif role == headings.NOTATION:
            for value in _values(column, text):
                add_identifier(entry, NOTATION, value)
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
        language = self._language(record, column)
        return [
            self.linker.find(part, language)
            for name in filter(None, names)
            for part in ([name] if known(name) else self._meant(column, name))
        ]

    def _meant(self, column: Column, name: str) -> list[str]:
        """By a name that no concept has: none, several, or a new one."""
        if name in _NOTHING or (column.role == BROADER and name in _NO_PARENT):
            return []
        known = self.linker.candidates
        parts = [term_text(part) for part in _JOINER.split(name)]
        if any(map(known, parts)) and (column.role == headings.USE or ";" in name):
            return list(filter(None, parts))
        parts = [term_text(part) for part in _COMMA.split(name)]
        return parts if all(map(known, parts)) else [name]

    def _limit_expansion(self, entry: Entry, record: Record) -> None:
        for column, text in record.of(headings.NOT_TRIGGERING, headings.NOT_ADDED):
            flag = "triggers" if column.role == headings.NOT_TRIGGERING else "is_added"
            named = {(value, self._language(record, column)) for value in _values(column, text)}
            entry.terms = [
                term._replace(**{flag: False}) if term[:2] in named else term  # type: ignore[arg-type]
                for term in entry.terms
            ]


def _leads_elsewhere(record: Record) -> bool:
    """In a column of terms to use, a preferred term may name itself or nothing."""
    targets = {term_text(text) for _column, text in record.of(headings.USE)}
    return bool(targets - {record.first(PREFERRED)} - _NOTHING)


def _values(column: Column, text: str) -> list[str]:
    parts = re.split("[\r\n]", text) if column.is_one_per_line else _SEPARATOR.split(text)
    parts = text.split(column.separator) if column.separator else parts
    return [value for value in map(term_text, parts) if value]


def _uris(column: Column, text: str) -> list[str]:
    values = _values(column, text)
    if column.is_one_per_line:
        return values
    return [uri for value in values for uri in re.split(r",? +(?=\w+://)|,(?=\w+://)", value)]


def _comma_lists(records: list[Record]) -> set[Column]:
    """Synonym columns that show no other way of listing: a separator, or more rows or columns."""
    columns, separated = set(), set()
    for record in records:
        for column, text in record.of(SYNONYM, HIDDEN):
            columns.add(column)
            # SKOS Play and Opentheso never split at a comma unasked.
            is_stated = column.is_one_per_line or column.heading.startswith("skos:")
            if is_stated or column.separator or _SEPARATOR.search(text.strip()):
                separated.add(column)
    side_by_side = Counter((column.role, column.language) for column in columns)
    names = [record.first(PREFERRED) for record in records if record.of(SYNONYM, HIDDEN)]
    has_row_per_synonym = len(set(names)) < 0.8 * len(names)
    return {
        column
        for column in columns - separated
        if side_by_side[column.role, column.language] == 1 and not has_row_per_synonym
    }


FORMAT = Format(
    "table",
    "CSV, XLSX, XLS, ODS",
    (*TABLE_ENDINGS, ".xlsx", ".xls", ".ods"),
    fits_table,
    read_table,
)
