"""Writes Zthes. A concept's first preferred term has its URI for an id, and its relations."""

from collections.abc import Iterator

from lxml import etree

from thesaurus.formats.identifiers import MAPPING_KINDS, NOTATION, identifiers_of, replacements_of
from thesaurus.formats.vocabulary import HIDDEN, PREFERRED, UNWRITABLE, Entry, TermEntry, Vocabulary

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_Named = tuple[str, TermEntry]  # A term with its id.


def write(vocabulary: Vocabulary) -> Iterator[bytes]:
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n<Zthes>\n'
    narrower = vocabulary.narrower()
    heads = {uri: _terms(entry)[0] for uri, entry in vocabulary.concepts.items()}
    for uri, entry in vocabulary.concepts.items():
        head, *others = _terms(entry)
        record = _described(etree.Element("term"), head)
        if entry.is_deprecated:
            _add(record, "termStatus", "deactivated")
        for note in entry.notes:
            _add(record, "termNote", note.text).attrib.update(
                {"label": note.kind, XML_LANG: note.language}
            )
        for kind, value in identifiers_of(entry.statements):
            if kind in (NOTATION, *MAPPING_KINDS):
                _add(record, "termNote", value).set("label", kind)
        records = [record]
        for other in others:
            forth, back = ("LE", "LE") if other[1].kind == PREFERRED else ("UF", "USE")
            _relate(record, forth, other)
            records.append(_described(etree.Element("term"), other))
            if other[1].kind == HIDDEN:
                _add(records[-1], "termCategory", HIDDEN)
            _relate(records[-1], back, head)
        for kind, uris in (
            ("BT", entry.broader),
            ("NT", narrower.get(uri, [])),
            ("RT", entry.related),
            ("USE", [other for other in replacements_of(entry) if other in heads]),
        ):
            for target in uris:
                _relate(record, kind, heads[target])
        yield from (
            etree.tostring(it, encoding="UTF-8", xml_declaration=False, pretty_print=True)
            for it in records
        )
    yield b"</Zthes>\n"


def _terms(entry: Entry) -> list[_Named]:
    terms = sorted(entry.terms, key=lambda term: term.kind != PREFERRED)
    if not terms or terms[0].kind != PREFERRED:
        terms.insert(0, TermEntry(entry.uri, "", PREFERRED))
    return [(f"{entry.uri} {at}" if at else entry.uri, term) for at, term in enumerate(terms)]


def _add(parent: etree._Element, name: str, text: str) -> etree._Element:
    child = etree.SubElement(parent, name)
    child.text = UNWRITABLE.sub("\ufffd", text)
    return child


def _described(element: etree._Element, named: _Named) -> etree._Element:
    key, term = named
    _add(element, "termId", key)
    _add(element, "termName", term.text)
    _add(element, "termType", "PT" if term.kind == PREFERRED else "ND")
    if term.language:
        _add(element, "termLanguage", term.language)
    return element


def _relate(record: etree._Element, kind: str, other: _Named) -> None:
    relation = etree.SubElement(record, "relation")
    _add(relation, "relationType", kind)
    _described(relation, other)
