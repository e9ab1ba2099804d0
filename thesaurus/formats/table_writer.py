"""Writes the table that `table.read_table` reads back: a row for each concept, and a further row
wherever a concept has a second note of one kind and language."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest

from core.files.tables import csv_lines
from thesaurus.formats import skos_terms as skos
from thesaurus.formats import table_headings as headings
from thesaurus.formats.format import Format
from thesaurus.formats.identifiers import mappings_of, replacements_of
from thesaurus.formats.links import BROADER, RELATED, REPLACED_BY
from thesaurus.formats.rdf import literal_text
from thesaurus.formats.vocabulary import (
    NOTE_KINDS,
    PREFERRED,
    SYNONYM,
    Entry,
    Statement,
    Vocabulary,
    term_text,
)

_ORDER = list(headings.HEADINGS)
_ONE_PER_CELL = (headings.URI, PREFERRED, headings.DEPRECATED, *NOTE_KINDS)
_Cells = dict[tuple[str, str], list[str]]  # By role and language.


def is_plain_notation(statement: Statement) -> bool:
    """A table cannot hold a datatype."""
    return statement[:2] == ("", skos.NOTATION) and statement.object.endswith('"')


def table_rows(vocabulary: Vocabulary) -> Iterator[list[str]]:
    names = unique_names(vocabulary)
    concepts = [concept_cells(entry, names) for entry in vocabulary.concepts.values()]
    used = {key for cells in concepts for key in cells}
    for role in headings.URI, PREFERRED, SYNONYM, BROADER:
        if not any(key[0] == role for key in used):
            used.add((role, ""))
    keys = sorted(used, key=lambda key: (_ORDER.index(key[0]), key[1]))
    yield [_heading(*key) for key in keys]
    for cells in concepts:
        columns = [
            cells.get(key, []) if key[0] in _ONE_PER_CELL else ["\n".join(cells.get(key, []))]
            for key in keys
        ]
        for row in zip_longest(*columns, fillvalue=""):
            yield [columns[0][0], *row[1:]]


def _heading(role: str, language: str) -> str:
    name = headings.HEADINGS[role].partition(",")[0] + (f"@{language}" if language else "")
    return name if role in _ONE_PER_CELL else name + headings.ONE_PER_LINE


def unique_names(vocabulary: Vocabulary) -> dict[str, str]:
    """Relations name a concept by its term where that is unique, since people edit tables."""
    preferred = {
        uri: [term.text for term in entry.terms if term.kind == PREFERRED]
        for uri, entry in vocabulary.concepts.items()
    }
    uses = Counter(text for texts in preferred.values() for text in set(texts))
    return {
        uri: texts[0] if texts and uses[texts[0]] == 1 and texts[0] not in preferred else uri
        for uri, texts in preferred.items()
    }


def concept_cells(entry: Entry, names: dict[str, str]) -> _Cells:
    values = [(headings.URI, "", entry.uri)]
    for term in entry.terms:
        values.append((term.kind, term.language, term.text))
        if not term.triggers:
            values.append((headings.NOT_TRIGGERING, term.language, term.text))
        if not term.is_added:
            values.append((headings.NOT_ADDED, term.language, term.text))
    values += entry.notes
    values += [(BROADER, "", names[uri]) for uri in entry.broader]
    values += [(RELATED, "", names[uri]) for uri in entry.related]
    if entry.is_deprecated:
        values.append((headings.DEPRECATED, "", "yes"))
    values += [(REPLACED_BY, "", names[uri]) for uri in replacements_of(entry) if uri in names]
    values += [(each["kind"], "", each["uri"]) for each in mappings_of(entry.statements)]
    for statement in filter(is_plain_notation, entry.statements):
        values.append((headings.NOTATION, "", term_text(literal_text(statement.object))))
    cells: _Cells = {}
    for role, language, text in values:
        cells.setdefault((role, language), []).append(text)
    return cells


def write_csv(vocabulary: Vocabulary) -> Iterator[bytes]:
    return csv_lines(table_rows(vocabulary))


CSV = Format("csv", "CSV", (".csv",), write=write_csv, media_type="text/csv; charset=utf-8")
