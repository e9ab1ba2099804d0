"""The kept statements that Dodi shows: notations, mappings, collections and further replacements.

They stay statements, so that they are exported as they came. The `Identifier` table indexes them.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from thesaurus.formats import skos_terms as skos
from thesaurus.formats.rdf import iri, literal, literal_text
from thesaurus.formats.vocabulary import Entry, Statement, term_text

NOTATION, COLLECTION, REPLACEMENT = "notation", "collection", "replacement"
MAPPING_KINDS = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")
_MAPPINGS = {iri(f"skos:{kind}"): kind for kind in MAPPING_KINDS}


def identifier_of(statement: Sequence[Any]) -> tuple[str, str] | None:
    """Its kind and value, if the statement is one of them."""
    subject, name, value = statement[:3]
    if name == skos.MEMBER and not value:
        return COLLECTION, subject.strip("<>")
    if subject:
        return None
    if name == skos.NOTATION and value[0] == '"':
        return NOTATION, term_text(literal_text(value))
    if name in _MAPPINGS and value[0] == "<" != value[1]:
        return _MAPPINGS[name], value[1:-1]
    if name == skos.REPLACED_BY and statement[3] and statement[3][0] == "concept":
        return REPLACEMENT, statement[3][1]
    return None


def identifiers_of(statements: Iterable[Sequence[Any]]) -> Iterator[tuple[str, str]]:
    return iter(dict.fromkeys(filter(None, map(identifier_of, statements))))


def values_of(statements: Iterable[Sequence[Any]], kind: str) -> list[str]:
    return [value for own, value in identifiers_of(statements) if own == kind]


def mappings_of(statements: Iterable[Sequence[Any]]) -> list[dict[str, str]]:
    found = identifiers_of(statements)
    return [{"kind": kind, "uri": uri} for kind, uri in found if kind in MAPPING_KINDS]


def statement_for(kind: str, value: str) -> Statement:
    if kind == NOTATION:
        return Statement("", skos.NOTATION, literal(value))
    if kind == COLLECTION:
        return Statement(value if value.startswith("_:") else f"<{value}>", skos.MEMBER, "")
    if kind == REPLACEMENT:
        return Statement("", skos.REPLACED_BY, f"<{value}>", ["concept", value])
    return Statement("", iri(f"skos:{kind}"), f"<{value}>")


def replacements_of(entry: Entry) -> list[str]:
    further = values_of(entry.statements, REPLACEMENT) if entry.is_deprecated else []
    return list(dict.fromkeys(filter(None, [entry.replaced_by, *further])))
