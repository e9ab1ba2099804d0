"""Which resources of an RDF graph are concepts, and which is their scheme."""

from collections import Counter

from thesaurus.formats import links
from thesaurus.formats import skos_terms as skos
from thesaurus.formats.rdf import Graph, iri
from thesaurus.formats.vocabulary import PREFERRED, minted_uri, term_text

_ISO_THES = "http://purl.org/iso25964/skos-thes#"
RELATIONS = {
    skos.BROADER: links.BROADER,
    skos.NARROWER: links.NARROWER,
    skos.RELATED: links.RELATED,
    **{
        f"<{_ISO_THES}{direction}{sort}>": direction
        for direction in (links.BROADER, links.NARROWER)
        for sort in ("Generic", "Partitive", "Instantial")
    },
}
_NEVER_CONCEPTS = {
    skos.SCHEME,
    *map(iri, ["skos:Collection", "skos:OrderedCollection", "skosxl:Label", "owl:Ontology"]),
}
_ONLY_OF_GROUPS = {skos.HAS_TOP_CONCEPT, iri("skos:member"), iri("skos:memberList")}
_TITLES = [skos.TITLE, iri("dc:title"), skos.LABELS[PREFERRED], iri("rdfs:label")]


def concept_uris(graph: Graph) -> dict[str, str]:
    """The URI of each node that is typed as a concept, or has a SKOS label and could be one."""
    linked: set[str] = set()
    schemes, concept_classes = set(), set()
    for node, pairs in graph.about.items():
        for name, value in pairs:
            if name in RELATIONS:
                linked.update((node, value))
            elif name in (skos.IN_SCHEME, skos.TOP_CONCEPT_OF):
                linked.add(node)
                schemes.add(value)
            elif value == skos.CONCEPT and name == iri("rdfs:subClassOf"):
                concept_classes.add(node)
    uris = {}
    namesakes: Counter[tuple[str, ...]] = Counter()
    for node, pairs in graph.about.items():
        types = {value for name, value in pairs if name == skos.TYPE}
        names = {name for name, _value in pairs}
        if skos.CONCEPT in types or (
            not names.isdisjoint([*skos.LABEL_KINDS, *skos.XL_LABEL_KINDS])
            and (not types or node in linked or types & concept_classes)
            and not (types & _NEVER_CONCEPTS or names & _ONLY_OF_GROUPS or node in schemes)
        ):
            if node[0] == "<":
                uris[node] = node[1:-1]
            else:
                key = tuple(sorted(value for name, value in pairs if name == _TITLES[2]))
                namesakes[key] += 1
                uris[node] = minted_uri("blank", *key, str(namesakes[key]))
    return uris


def scheme_of(graph: Graph) -> tuple[str, str]:
    """The URI and title of the concept scheme, if the file has exactly one."""
    schemes = [node for node, pairs in graph.about.items() if (skos.TYPE, skos.SCHEME) in pairs]
    if len(schemes) != 1 or schemes[0][0] != "<":
        return "", ""
    titles = [
        (not text.language.startswith("en"), _TITLES.index(name), text.value)
        for name, value in graph.about[schemes[0]]
        if name in _TITLES and (text := graph.texts.get(value))
    ]
    return schemes[0][1:-1], term_text(min(titles)[2]) if titles else ""
