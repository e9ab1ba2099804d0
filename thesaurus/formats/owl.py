"""The labelled classes of an OWL ontology, read as SKOS. A class is not always a concept, so
this is done only when asked for."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from lxml import etree
from pyoxigraph import RdfFormat

from core.errors import InputError
from thesaurus.formats import skos_terms as skos
from thesaurus.formats.file import ThesaurusFile, stated_language
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.rdf import BASE, PREFIXES, Graph, Text, iri, literal, valid_uri
from thesaurus.formats.skos import owl_refusal, read_skos
from thesaurus.formats.skos_syntaxes import JSON_LD, graph_of
from thesaurus.formats.vocabulary import PREFERRED, SYNONYM, Vocabulary, Warnings, language_tag

_OBO = "http://www.geneontology.org/formats/oboInOwl#"
_CLASS, _SUBCLASS, _LABEL = iri("owl:Class"), iri("rdfs:subClassOf"), iri("rdfs:label")
_AS_SKOS = {
    iri("rdfs:comment"): skos.NOTES["note"],
    "<http://purl.obolibrary.org/obo/IAO_0000115>": skos.NOTES["definition"],
    f"<{_OBO}hasExactSynonym>": skos.LABELS[SYNONYM],
}
_TO_CLASSES = {
    _SUBCLASS: skos.BROADER,
    "<http://purl.obolibrary.org/obo/IAO_0100001>": skos.REPLACED_BY,
}


def _is_owl_xml(file: ThesaurusFile) -> bool:
    return (
        file.is_xml
        and file.root.tag == f"{{{PREFIXES['owl']}}}Ontology"
        and not (any(PREFIXES["rdf"] in name for name in file.root.attrib))
    )


def _fits(file: ThesaurusFile) -> Fit:
    return Fit.of(_is_owl_xml(file))


def read_owl(file: ThesaurusFile) -> Vocabulary:
    if not file.options.format:
        raise owl_refusal()
    warnings = Warnings()
    if _is_owl_xml(file):
        graph = _from_owl_xml(file.tree())
    else:
        other = RdfFormat.JSON_LD if JSON_LD.fits(file) else RdfFormat.TURTLE
        graph = graph_of(file, RdfFormat.RDF_XML if file.is_xml else other, warnings)
    classes = {}
    for node, pairs in graph.about.items():
        names = {name for name, _value in pairs}
        is_typed = any((skos.TYPE, kind) in pairs for kind in (_CLASS, iri("rdfs:Class")))
        if node[0] == "<" and (is_typed or _SUBCLASS in names):
            if names & {_LABEL, skos.LABELS[PREFERRED]}:
                classes[node] = pairs
            else:
                warnings.add(_("Classes with no label were left out"), node[1:-1])
    if not classes:
        raise InputError(_("This ontology has no class with a label."))
    about = {node: list(_as_skos(pairs, classes, warnings)) for node, pairs in classes.items()}
    return read_skos(Graph(about, graph.texts), warnings, file.language)


def _as_skos(
    pairs: list[tuple[str, str]], classes: dict[str, list], warnings: Warnings
) -> Iterator[tuple[str, str]]:
    yield skos.TYPE, skos.CONCEPT
    has_preferred = any(name == skos.LABELS[PREFERRED] for name, _value in pairs)
    for name, value in pairs:
        if name == _LABEL and not has_preferred:
            yield skos.LABELS[PREFERRED], value
        elif name in _TO_CLASSES and value in classes:
            yield _TO_CLASSES[name], value
        elif value[0] == "_":
            warnings.add(_("Restrictions and other class expressions are not used"))
        elif name not in (skos.TYPE, _SUBCLASS):
            yield _AS_SKOS.get(name, name), value


def _from_owl_xml(root: etree._Element) -> Graph:
    """The OWL/XML syntax has axioms where RDF has statements."""
    graph = Graph({}, {})
    prefixes = PREFIXES | {
        it.get("name", ""): it.get("IRI", "") for it in root.iterfind("{*}Prefix")
    }

    def term(element: etree._Element) -> str:
        kind, text = etree.QName(element).localname, element.text or ""
        if kind == "Literal":
            stated = Text(text, language_tag(stated_language(element)) or "")
            graph.texts[literal(*stated)] = stated
            return literal(*stated)
        if short := element.get("abbreviatedIRI") or (kind == "AbbreviatedIRI" and text.strip()):
            prefix, _colon, local = short.partition(":")
            name = prefixes.get(prefix, "") + local
        elif not (name := element.get("IRI") or (kind == "IRI" and text.strip()) or ""):
            return "_:expression"
        base = element.base if "://" in (element.base or "") else root.get("ontologyIRI")
        return f"<{valid_uri(name) or valid_uri(f'{base}{name}') or BASE}>"

    for axiom in root.iterchildren(etree.Element):
        parts = [
            it for it in axiom.iterchildren(etree.Element) if not it.tag.endswith("Annotation")
        ]
        match etree.QName(axiom).localname, list(map(term, parts)):
            case "Declaration", [node] if etree.QName(parts[0]).localname == "Class":
                graph.about.setdefault(node, []).append((skos.TYPE, _CLASS))
            case "SubClassOf", [node, above]:
                graph.about.setdefault(node, []).append((_SUBCLASS, above))
            case "AnnotationAssertion", [name, node, value] if name[0] == "<":
                graph.about.setdefault(node, []).append((name, value))
    return graph


FORMAT = Format("owl", "OWL", (".owl", ".owx"), _fits, read_owl)
