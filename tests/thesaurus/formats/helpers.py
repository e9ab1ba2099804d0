from collections import defaultdict

from pyoxigraph import BlankNode, parse

from documents.access.rules import Access
from thesaurus.exchange.entries import load_entries
from thesaurus.exchange.exporter import export_thesaurus

PREFIXES = """\
@prefix : <http://example.org/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix dct: <http://purl.org/dc/terms/> .
"""


def terms(vocabulary):
    """Each concept's other terms, by its name."""
    entries = vocabulary.concepts.values()
    return {entry.name: [term.text for term in entry.terms[1:]] for entry in entries}


def pairs(vocabulary, kind="broader"):
    concepts = vocabulary.concepts
    return {
        (entry.name, concepts[uri].name)
        for entry in concepts.values()
        for uri in getattr(entry, kind)
    }


def warnings(vocabulary):
    return "\n".join(vocabulary.warnings.lines())


def exported(thesaurus, format, access=None):
    return b"".join(export_thesaurus(thesaurus, format, access or Access.everything()))


def content(thesaurus):
    """All that is modelled, in no order."""
    return {
        uri: (
            *map(set, (entry.terms, entry.notes, entry.broader, entry.related)),
            entry.is_deprecated,
            entry.replaced_by,
        )
        for uri, entry in load_entries(thesaurus.concepts.all(), Access.everything()).items()
    }


def statements(data, syntax):
    """As pyoxigraph reads them, with each blank node replaced by what is said about it."""
    quads = list(parse(data, syntax))
    about = defaultdict(set)
    for quad in quads:
        about[quad.subject].add((quad.predicate, quad.object))

    def spelled(node, depth=4):
        if not isinstance(node, BlankNode):
            return str(node)
        inner = about[node] if depth else ()
        return frozenset((str(name), spelled(value, depth - 1)) for name, value in inner)

    return {(spelled(quad.subject), str(quad.predicate), spelled(quad.object)) for quad in quads}
