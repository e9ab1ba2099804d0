"""Writes SKOS: the modelled facts, and the kept statements that are still true."""

from collections.abc import Iterator

from thesaurus.formats import skos_terms as skos
from thesaurus.formats.rdf import Triple, literal, valid_uri
from thesaurus.formats.vocabulary import Entry, Statement, Vocabulary, minted_uri


def skos_triples(vocabulary: Vocabulary) -> Iterator[Triple]:
    narrower = vocabulary.narrower()
    kept = [
        statement[:3]
        for statement in vocabulary.statements
        if _is_still_there(statement, vocabulary)
    ]
    yield from kept
    scheme = _node(vocabulary.uri) if vocabulary.uri else ""
    has_own_scheme = any(triple[1:] == (skos.TYPE, skos.SCHEME) for triple in kept)
    if scheme and (scheme, skos.TYPE, skos.SCHEME) not in kept:
        yield scheme, skos.TYPE, skos.SCHEME
        yield scheme, skos.TITLE, literal(vocabulary.title)
    # A file that described its scheme has said which of its concepts are in it.
    placed = {
        uri: entry
        for uri, entry in vocabulary.concepts.items()
        if scheme and (entry.is_local or not has_own_scheme)
    }
    tops = {
        uri: None for uri, entry in placed.items() if not (entry.broader or entry.is_deprecated)
    }
    for uri in tops:
        yield scheme, skos.HAS_TOP_CONCEPT, _node(uri)
    for uri, entry in vocabulary.concepts.items():
        membership = [skos.IN_SCHEME] * (uri in placed) + [skos.TOP_CONCEPT_OF] * (uri in tops)
        yield from concept_triples(entry, narrower.get(uri, []), vocabulary)
        yield from ((_node(uri), name, scheme) for name in membership)


def concept_triples(entry: Entry, narrower: list[str], around: Vocabulary) -> Iterator[Triple]:
    """`around` holds at least the concepts that the entry's kept statements name."""
    node = _node(entry.uri)
    kept = _current_statements(entry, around)
    spelled_out = {
        tuple(statement.needs)
        for statement in kept
        if statement.needs
        and (statement.predicate in skos.LABEL_KINDS or statement.predicate in skos.NOTE_NAMES)
    }
    pairs = [(skos.TYPE, skos.CONCEPT)]
    pairs += [
        (skos.LABELS[term.kind], literal(term.text, term.language))
        for term in entry.terms
        if ("term", *term[:3]) not in spelled_out
    ]
    pairs += [
        (skos.NOTES[note.kind], literal(note.text, note.language))
        for note in entry.notes
        if ("note", note.text, note.language, note.kind) not in spelled_out
    ]
    for name, uris in (
        (skos.BROADER, entry.broader),
        (skos.NARROWER, narrower),
        (skos.RELATED, entry.related),
        (skos.REPLACED_BY, [entry.replaced_by] if entry.replaced_by else []),
    ):
        pairs += [(name, _node(uri)) for uri in uris]
    if entry.is_deprecated:
        pairs.append((skos.DEPRECATED, skos.TRUE))
    yield from dict.fromkeys(
        [
            *((node, name, value) for name, value in pairs),
            *((subject or node, name, value or node) for subject, name, value, _needs in kept),
        ]
    )


def _current_statements(entry: Entry, around: Vocabulary) -> list[Statement]:
    """Less those that curation has made untrue, and the resources that only they led to."""
    kinds = {(term.text, term.language): term.kind for term in entry.terms}
    about: dict[str, list[Statement]] = {}
    for statement in entry.statements:
        match statement.needs:
            case ["term", text, language, kind]:
                now = kinds.get((text, language))
                holds = now == kind
                if now and not holds and statement.predicate in skos.XL_LABEL_KINDS:
                    statement, holds = statement._replace(predicate=skos.XL_LABELS[now]), True
            case ["note", text, language, kind]:
                holds = (kind, language, text) in entry.notes
            case ["deprecated"]:
                holds = entry.is_deprecated
            case ["listed"]:
                holds = False
            case _:
                holds = _is_still_there(statement, around)
        if holds:
            about.setdefault(statement.object and statement.subject, []).append(statement)
    reached = about.pop("", [])
    for statement in reached:  # Grows as it is read.
        reached += about.pop(statement.object or statement.subject, [])
    return reached


def _is_still_there(statement: Statement, vocabulary: Vocabulary) -> bool:
    match statement.needs:
        case ["concept", uri]:
            return uri in vocabulary.concepts
        case ["top", uri]:
            return uri in vocabulary.concepts and not vocabulary.concepts[uri].broader
    return True


def _node(uri: str) -> str:
    return f"<{valid_uri(uri) or minted_uri('uri', uri)}>"
