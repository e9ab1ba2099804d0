"""SKOS collections. A thesaurus's statements describe them, and each concept's say which it is in,
so that membership is curated and merged with the concept."""

from collections.abc import Iterable, Sequence
from typing import Any

from thesaurus.formats import skos_terms as skos
from thesaurus.formats.identifiers import COLLECTION, statement_for
from thesaurus.formats.rdf import iri, literal, literal_text
from thesaurus.formats.vocabulary import PREFERRED, Statement, term_text

_TYPES = (skos.COLLECTION, iri("skos:OrderedCollection"))
_NAMES = (skos.LABELS[PREFERRED], iri("rdfs:label"), skos.TITLE)
_LIST, _FIRST, _REST = iri("skos:memberList"), iri("rdf:first"), iri("rdf:rest")


def split_memberships(
    statements: list[Statement],
) -> tuple[list[Statement], dict[str, list[Statement]]]:
    """Those that stay with the thesaurus, and by URI those that go to each concept."""
    kept, moved = [], dict[str, list[Statement]]()
    for statement in statements:
        if statement.predicate == skos.MEMBER and statement.needs:
            membership = statement_for(COLLECTION, statement.subject.strip("<>"))
            moved.setdefault(statement.needs[1], []).append(membership)
        else:
            kept.append(statement)
    cells = {each[:2]: each for each in kept if each.predicate in (_FIRST, _REST)}
    for statement in (each for each in kept if each.predicate == _LIST):
        membership, cell = Statement(statement.subject, skos.MEMBER, ""), statement.object
        while (first := cells.get((cell, _FIRST))) and (rest := cells.pop((cell, _REST), None)):
            if first.needs and membership not in moved.setdefault(first.needs[1], []):
                # The list says so already, so exports leave this one out.
                moved[first.needs[1]].append(membership._replace(needs=["listed"]))
            cell = rest.object
    return kept, moved


def describe_collection(uri: str, labels: Iterable[tuple[str, str]]) -> list[Statement]:
    """From the text and language of each label."""
    names = [Statement(f"<{uri}>", _NAMES[0], literal(*label)) for label in labels]
    return [Statement(f"<{uri}>", skos.TYPE, skos.COLLECTION), *names]


def collection_labels(statements: Iterable[Sequence[Any]]) -> dict[str, list[tuple[str, str]]]:
    """The text and language of each label of each collection that the statements describe."""
    labels: dict[str, list[tuple[str, str]]] = {}
    named = []
    for subject, name, value, _needs in statements:
        if name == skos.MEMBER or (name == skos.TYPE and value in _TYPES):
            labels.setdefault(subject, [])
        elif name in _NAMES and value[0] == '"':
            named.append((subject, value))
    for subject, value in named:
        if subject in labels:
            language = value.rpartition('"')[2].partition("@")[2]
            labels[subject].append((term_text(literal_text(value)), language))
    return {subject.strip("<>"): own for subject, own in labels.items()}
