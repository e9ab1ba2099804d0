"""RDF syntaxes, read to and written from triples of N-Triples terms."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple
from urllib.parse import quote, urljoin
from xml.sax.saxutils import quoteattr

from django.utils.translation import gettext as _
from lxml import etree
from pyoxigraph import Literal, NamedNode, RdfFormat, parse, serialize

from core.errors import InputError
from thesaurus.formats.vocabulary import UNWRITABLE, Warnings

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
}
# For files with relative IRIs and no base. Not the file's name, which changes with the edition.
BASE = "http://thesaurus.invalid/"
_URI_PUNCTUATION = "%/:?#@!$&'()*+,;=~"
_PARSER_PLACE = re.compile(r"^Parser error (at|between) .*?: ")

_XML = "{http://www.w3.org/XML/1998/namespace}"
_NO_LANGUAGE = "und-x-none"
_RDF = f"{{{PREFIXES['rdf']}}}"
_UNUSUAL = re.compile(
    r'<[!?]|parseType=| (xml:base=|xml:lang=""|xml(?!ns|:)|(about|ID|resource|type)=")'
)

Triple = tuple[str, str, str]
DecodedPartition = tuple[
    str, int | None
]  # Some RDF, and its line if it is only a part of its file.


class Text(NamedTuple):
    value: str
    language: str


class Graph(NamedTuple):
    """(predicate, object) pairs by subject, in the file's order, and what each literal says."""

    about: dict[str, list[tuple[str, str]]]
    texts: dict[str, Text]


def iri(name: str) -> str:
    """The term for a prefixed name such as `skos:broader`."""
    prefix, _colon, local = name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


_TYPE = iri("rdf:type")
# Stands for rdf:type where the serialiser must not name the element after the type.
_PLAIN_TYPE = "rdf:plainType"
_ENDS_IN_NAME = re.compile(r"[^\W\d][\w.-]*>$")
_XML_SYNTAX = {
    iri(f"rdf:{name}")
    for name in (
        *("RDF", "Description", "ID", "about", "aboutEach", "aboutEachPrefix", "bagID"),
        *("datatype", "li", "nodeID", "parseType", "resource"),
    )
}


def literal(text: str, language: str = "") -> str:
    quoted = str(Literal(text))
    return f"{quoted}@{language.lower()}" if language else quoted


def literal_text(term: str) -> str:
    if "\\" not in term:
        return term[1 : term.rindex('"')]
    [quad] = parse(f"_:s <p:> {term} .", RdfFormat.N_TRIPLES, lenient=True)
    return quad.object.value


def valid_uri(text: str) -> str | None:
    """The text if it is an absolute IRI, if need be with its spaces and the like escaped."""
    for attempt in text, quote(text, _URI_PUNCTUATION, errors="replace"):
        try:
            return NamedNode(attempt).value
        except ValueError:
            continue
    return None


def read_graph(
    partitions: Iterable[DecodedPartition], syntax: RdfFormat, warnings: Warnings, repair: bool
) -> Graph:
    """The parser has no means to fetch anything: a remote JSON-LD context is an error."""
    about: dict[str, dict[tuple[str, str], None]] = {}
    texts: dict[str, Text] = {}
    names: dict[object, str] = {}

    def name(node: object) -> str:
        if node not in names:
            if isinstance(node, Literal) and node.language == _NO_LANGUAGE:
                return name(Literal(node.value))
            names[node] = _repaired(node, warnings) if repair else _term(node)
            if isinstance(node, Literal):
                texts[names[node]] = Text(node.value, node.language or "")
        return names[node]

    for data, line in partitions:
        try:
            for quad in parse(data, syntax, base_iri=BASE, lenient=repair):
                pair = name(quad.predicate), name(quad.object)
                about.setdefault(name(quad.subject), {})[pair] = None
        except SyntaxError as error:
            place = (line, None) if line else (error.lineno, error.offset)
            raise InputError(_explained(error, syntax, repair), "", *place) from error
    return Graph({subject: list(pairs) for subject, pairs in about.items()}, texts)


def xml_pieces(descriptions: Iterable[etree._Element]) -> Iterator[DecodedPartition]:
    """Each child of `rdf:RDF` as a document of its own, since the RDF/XML parser gives no lines."""
    for description in descriptions:
        root = description.getparent()
        base = _resolved(BASE, None if root is None else root.get(_XML + "base"))
        language = "" if root is None else root.get(_XML + "lang", "")
        inherited = f" xml:base={quoteattr(base)}"
        inherited += f" xml:lang={quoteattr(language)}" if language else ""
        xml = etree.tostring(description, encoding="unicode", with_tail=False)
        if _UNUSUAL.search(xml):
            _simplify(description, base)
            xml = etree.tostring(description, encoding="unicode", with_tail=False)
        start = f'<rdf:RDF xmlns:rdf="{PREFIXES["rdf"]}"{inherited}>'
        yield f"{start}{xml}</rdf:RDF>", description.sourceline


def _simplify(element: etree._Element, base: str) -> None:
    """Rewrites what the grammar allows and the parser refuses."""
    if (stated := element.get(_XML + "base")) is not None:
        element.set(_XML + "base", base := _resolved(base, stated))
    if element.get(_XML + "lang") == "":
        element.set(_XML + "lang", _NO_LANGUAGE)
    for name in list(element.attrib):
        if name in ("about", "ID", "resource", "parseType", "type"):  # As old files have them.
            element.set(_RDF + name, element.attrib.pop(name))
        elif name.lower().startswith("xml"):
            del element.attrib[name]
    if element.get(_RDF + "parseType", "Resource") in ("Resource", "Collection"):
        etree.strip_tags(element, etree.Comment, etree.ProcessingInstruction)
        element.text = element.text  # In one piece, whatever CDATA sections it had.
        for child in element.iterchildren(etree.Element):
            _simplify(child, base)
    elif len(element) or element.text:
        element.set(_RDF + "parseType", "Literal")
    else:
        del element.attrib[_RDF + "parseType"]


def _resolved(base: str, reference: str | None) -> str:
    try:
        return urljoin(base, reference or "")
    except ValueError:
        return reference or base  # The parser says what is wrong with it.


def _explained(error: SyntaxError, syntax: RdfFormat, repair: bool) -> str:
    cause = _PARSER_PLACE.sub("", error.msg)
    if re.search("remote context|LoadDocumentCallback", cause, re.IGNORECASE):
        return _("Its @context is in another file, which is never fetched. Paste it into this one.")
    message = _("This is not valid %(syntax)s: %(cause)s.")
    message %= {"syntax": syntax.name, "cause": UNWRITABLE.sub("\ufffd", cause[:300])}
    if not repair and re.search("Invalid IRI code point|language (sub)?tag", cause):
        message += " " + _("The option “repair” mends this.")
    return message


def _repaired(node: object, warnings: Warnings) -> str:
    if isinstance(node, NamedNode) and (uri := valid_uri(node.value)) != node.value:
        warnings.add(_("Invalid IRIs were escaped"), node.value)
        return f"<{uri or BASE + quote(node.value, safe='')}>"
    if isinstance(node, Literal) and node.language:
        try:
            Literal("", language=node.language)
        except ValueError:
            warnings.add(_("Invalid language tags were dropped"), node.language)
            return literal(node.value)
    return _term(node)


def _term(node: object) -> str:
    """An RDF 1.2 triple term prints without its brackets."""
    return f"<<( {node} )>>" if hasattr(node, "predicate") else str(node)


def write_graph(triples: Iterable[Triple], syntax: RdfFormat) -> bytes:
    if syntax != RdfFormat.RDF_XML:
        return serialize(_parsed(iter(triples)), format=syntax, prefixes=PREFIXES) or b""
    written = serialize(_parsed(map(_fit_for_xml, triples)), format=syntax, prefixes=PREFIXES)
    xml = (written or b"").decode().replace(f"<{_PLAIN_TYPE} ", "<rdf:type ")
    # An XML parser would turn a bare carriage return into a line feed.
    return UNWRITABLE.sub("\ufffd", xml).replace("\r", "&#13;").encode() + b"\n"


def _fit_for_xml(triple: Triple) -> Triple:
    """Properties and types become element names, and the serialiser does not check them."""
    subject, name, value = triple
    if name == _TYPE and value[0] == "<" and not _is_element_name(value):
        return subject, iri(_PLAIN_TYPE), value
    if not _is_element_name(name):
        raise InputError(_("RDF/XML cannot hold the property %s. Export Turtle instead.") % name)
    return triple


@lru_cache(maxsize=1000)
def _is_element_name(term: str) -> bool:
    return bool(_ENDS_IN_NAME.search(term[-200:])) and term not in _XML_SYNTAX


def _parsed(triples: Iterator[Triple]) -> Iterator:
    while lines := "".join(f"{s} {p} {o} .\n" for s, p, o in islice(triples, 5000)):
        yield from parse(lines, RdfFormat.N_TRIPLES, lenient=True)
