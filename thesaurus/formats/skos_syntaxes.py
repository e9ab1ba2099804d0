"""SKOS in Turtle, RDF/XML and JSON-LD."""

import re
from dataclasses import replace
from functools import partial

from pyoxigraph import RdfFormat

from thesaurus.formats import depth_limits, rdf
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.skos import read_skos
from thesaurus.formats.skos_writer import skos_triples
from thesaurus.formats.vocabulary import Vocabulary, Warnings, minted_uri

_TURTLE = re.compile(
    r"@prefix\s|@base\s|(?i:prefix\s+\S*:\s*<|base\s+<)"
    r"|(<[^\s<>]*>|_:\S+|\[\s*\]?)\s*(a\s+)?<\w+:[^\s<>]*[/#:][^\s<>]*>"
)
_JSON = re.compile(r'(\[\s*)?\{\s*["}]|\[\s*["\]]')
_RDF = f"{{{rdf.PREFIXES['rdf']}}}"


def _fits_turtle(file: ThesaurusFile) -> Fit:
    is_named = file.is_named(".ttl", ".nt", ".n3") and not (file.is_xml or _fits_json(file))
    return Fit.of(_TURTLE.match(file.start) or is_named)


def _fits_xml(file: ThesaurusFile) -> Fit:
    return Fit.of(file.is_xml and any(_RDF in name for name in (file.root.tag, *file.root.attrib)))


def _fits_json(file: ThesaurusFile) -> Fit:
    return Fit.of(_JSON.match(file.start))


def graph_of(file: ThesaurusFile, syntax: RdfFormat, warnings: Warnings) -> rdf.Graph:
    if syntax == RdfFormat.RDF_XML:
        is_wrapped = file.root.tag == f"{_RDF}RDF"
        partitions = rdf.xml_pieces(file.children() if is_wrapped else [file.tree()])
    else:
        is_json = syntax == RdfFormat.JSON_LD
        (depth_limits.check_json_ld if is_json else depth_limits.check_turtle)(file.text)
        partitions = iter([(file.text, None)])
    return rdf.read_graph(partitions, syntax, warnings, file.options.repair)


def _read(syntax: RdfFormat, file: ThesaurusFile) -> Vocabulary:
    warnings = Warnings()
    return read_skos(graph_of(file, syntax, warnings), warnings, file.language)


def _write(syntax: RdfFormat, vocabulary: Vocabulary) -> list[bytes]:
    if not vocabulary.statements and not vocabulary.uri:
        vocabulary = replace(vocabulary, uri=minted_uri("scheme", vocabulary.name))
    return [rdf.write_graph(skos_triples(vocabulary), syntax)]


TURTLE = Format(
    "turtle",
    "SKOS (Turtle)",
    (".ttl", ".nt", ".n3", ".skos"),
    _fits_turtle,
    partial(_read, RdfFormat.TURTLE),
    partial(_write, RdfFormat.TURTLE),
    "text/turtle; charset=utf-8",
)
RDF_XML = Format(
    "rdfxml",
    "SKOS (RDF/XML)",
    (".rdf", ".owl", ".xml"),
    _fits_xml,
    partial(_read, RdfFormat.RDF_XML),
    partial(_write, RdfFormat.RDF_XML),
    "application/rdf+xml",
)
JSON_LD = Format(
    "jsonld", "SKOS (JSON-LD)", (".jsonld", ".json"), _fits_json, partial(_read, RdfFormat.JSON_LD)
)
