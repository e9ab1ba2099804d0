"""MeSH descriptor XML. A descriptor is a concept, and its tree numbers give the hierarchy."""

from urllib.parse import quote

from django.utils.translation import gettext as _
from lxml import etree

from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.rdf import literal
from thesaurus.formats.skos_terms import NOTATION
from thesaurus.formats.vocabulary import (
    HIDDEN,
    PREFERRED,
    SYNONYM,
    Entry,
    NoteEntry,
    Statement,
    TermEntry,
    Vocabulary,
    note_text,
    term_text,
)

RECORD = "DescriptorRecord"
_NOTES = {
    "Annotation": "editorialNote",
    "HistoryNote": "historyNote",
    "PublicMeSHNote": "historyNote",
    "ConsiderAlso": "note",
}
_USED = {"DescriptorUI", "DescriptorName", "ConceptList", "TreeNumberList", "SeeRelatedList"}
# The DTD's own codes, from ISO 639-2/B.
_LANGUAGES = {
    **{"eng": "en", "fre": "fr", "ger": "de", "spa": "es", "por": "pt", "ita": "it", "dut": "nl"},
    **{"cze": "cs", "fin": "fi", "jpn": "ja", "kor": "ko", "lav": "lv", "rus": "ru", "slv": "sl"},
}


def read_mesh(file: ThesaurusFile) -> Vocabulary:
    vocabulary, language = Vocabulary(), file.language
    warnings = vocabulary.warnings
    at_number: dict[str, Entry] = {}
    for record in file.records(RECORD):
        code = term_text(record.findtext("DescriptorUI", ""))
        if not code:
            problem = _("Records with no DescriptorUI were left out")
            warnings.add(problem, _("line %d") % (record.sourceline or 0))
            continue
        stated = record.getroottree().getroot().get("LanguageCode", "eng")
        entry = vocabulary.concept(_uri(code))
        _read_texts(entry, record, language or _LANGUAGES.get(stated, ""))
        entry.related += map(_uri, _texts(record, "SeeRelatedList//DescriptorUI"))
        for number in _texts(record, "TreeNumberList/TreeNumber"):
            at_number[number] = entry
            entry.statements.append(Statement("", NOTATION, literal(number)))
        for child in record.iterchildren(etree.Element):
            if child.tag not in _USED and child.tag not in _NOTES:
                warnings.add(_("Elements that are not used"), child.tag)
    missing = _("Relations to concepts that the file lacks were left out")
    for number, entry in at_number.items():
        above = number.rpartition(".")[0]
        if above in at_number:
            entry.broader.append(at_number[above].uri)
        elif above:
            warnings.add(missing, above)
    for entry in vocabulary.concepts.values():
        for uri in entry.related:
            if uri not in vocabulary.concepts:
                warnings.add(missing, uri.rpartition("/")[2])
        entry.related = [uri for uri in entry.related if uri in vocabulary.concepts]
    return vocabulary


def _read_texts(entry: Entry, record: etree._Element, language: str) -> None:
    kinds = dict.fromkeys(_texts(record, "DescriptorName/String"), PREFERRED)
    for term in record.iterfind("ConceptList/Concept/TermList/Term"):
        # Permutations, such as "Attack, Heart", are made by a program and are not for display.
        kind = HIDDEN if term.get("IsPermutedTermYN") == "Y" else SYNONYM
        kinds.setdefault(term_text(term.findtext("String", "")), kind)
    entry.terms += [TermEntry(text, language, kind) for text, kind in kinds.items()]
    for path, kind in {"ConceptList/Concept/ScopeNote": "scopeNote", **_NOTES}.items():
        for note in record.iterfind(path):
            entry.notes.append(NoteEntry(kind, language, note_text(note.text or "")))


def _texts(record: etree._Element, path: str) -> list[str]:
    return [text for found in record.iterfind(path) if (text := term_text(found.text or ""))]


def _uri(code: str) -> str:
    return f"http://id.nlm.nih.gov/mesh/{quote(code, safe='')}"


FORMAT = Format("mesh", "MeSH", (".xml",), lambda file: Fit.of(file.holds(RECORD)), read_mesh)
