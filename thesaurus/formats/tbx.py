"""TermBase eXchange, of 2008 and of 2019 (ISO 30042), in either style. An entry is a concept."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from lxml import etree

from thesaurus.formats import links
from thesaurus.formats.collections import describe_collection
from thesaurus.formats.file import ThesaurusFile, stated_language, text_of
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.identifiers import COLLECTION
from thesaurus.formats.vocabulary import (
    HIDDEN,
    SYNONYM,
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    language_of,
    minted_uri,
)

_ENTRIES = ("conceptEntry", "termEntry")
_LANGUAGES = ("{*}langSec", "{*}langSet")
_TERMS = ("{*}termSec", "{*}tig", "{*}ntig")
_STATUSES = ("administrativeStatus", "normativeAuthorization", "termStatus", "usageStatus")
_NOTES = {
    **{"definition": "definition", "explanation": "scopeNote", "usageNote": "scopeNote"},
    **{"context": "example", "example": "example", "note": "note"},
}
_RELATIONS = {
    **dict.fromkeys(["broaderConcept", "superordinateConcept"], links.BROADER),
    "subordinateConcept": links.NARROWER,
    **dict.fromkeys(["relatedConcept", "crossReference"], links.RELATED),
}
_STRUCTURE = {"term", *(name[3:] for name in (*_LANGUAGES, *_TERMS)), *_ENTRIES, *_STATUSES}


def _categories(element: etree._Element) -> Iterator[tuple[str, etree._Element]]:
    """One style names a data category in an attribute, and the other in the element's name."""
    for each in element.iter(etree.Element):
        name = etree.QName(each).localname
        if not name.endswith("Grp"):
            yield each.get("type", name), each


def _rank(section: etree._Element) -> int:
    """0 for a preferred term, 1 for an admitted one, 2 for one that is out of use."""
    status = " ".join(text_of(it) for name, it in _categories(section) if name in _STATUSES).lower()
    if any(word in status for word in ("deprecated", "superseded", "obsolete", "notrecommended")):
        return 2
    return 0 if "preferred" in status else 1


def _terms(record: etree._Element, language: str) -> Iterator[TermEntry]:
    """In each language, the best first."""
    for part in record.iter(*_LANGUAGES):
        stated = language_of(stated_language(part)) or language
        for section in sorted(part.iter(*_TERMS), key=_rank):
            if text := text_of(section.find(".//{*}term")):
                yield TermEntry(text, stated, HIDDEN if _rank(section) == 2 else SYNONYM)


def read_tbx(file: ThesaurusFile) -> Vocabulary:
    vocabulary = Vocabulary()
    linker, warn = links.Linker(vocabulary), vocabulary.warnings.add
    pending: list[tuple[Entry, str, str]] = []
    subjects = {}
    for record in file.records(*_ENTRIES):
        terms = list(_terms(record, file.language))
        if not terms:
            warn(_("Records with no term were left out"), _("line %d") % (record.sourceline or 0))
            continue
        code = record.get("id")
        entry = linker.coded(code) if code else linker.named(*terms[0][:2])
        for term in terms:
            if all(own.language != term.language for own in entry.terms):
                linker.add_preferred(entry, term.text, term.language)
            elif all(own[:2] != term[:2] for own in entry.terms):
                entry.terms.append(term)
        for name, element in _categories(record):
            text = text_of(element)
            relation = _RELATIONS.get(name.removesuffix("Generic").removesuffix("Partitive"))
            if element.get("id"):
                linker.by_code.setdefault(element.get("id", ""), entry)
            if name in _NOTES:
                language = language_of(stated_language(element)) or file.language
                entry.notes.append(NoteEntry(_NOTES[name], language, text))
            elif relation:
                pending.append((entry, relation, element.get("target") or text))
            elif name == "subjectField" and text:
                subjects[text] = minted_uri("collection", text)
                links.add_identifier(entry, COLLECTION, subjects[text])
            elif name not in _STRUCTURE:
                warn(_("Elements that are not used"), name)
    for entry, relation, name in pending:
        if found := linker.candidates(name):
            links.join(entry, relation, found[0])
        else:
            warn(_("Relations to concepts that the file lacks were left out"), name)
    for label, uri in subjects.items():
        vocabulary.statements += describe_collection(uri, [(label, "")])
    return vocabulary


FORMAT = Format(
    "tbx", "TBX", (".tbx", ".xml"), lambda file: Fit.of(any(map(file.holds, _ENTRIES))), read_tbx
)
