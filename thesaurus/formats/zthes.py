"""Zthes 1.0 XML. Its records are terms: the preferred ones that `LE` joins make one concept."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from lxml import etree

from thesaurus.formats import links, zthes_writer
from thesaurus.formats.file import ThesaurusFile, stated_language, text_of
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.identifiers import MAPPING_KINDS, NOTATION
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.table_headings import role_of
from thesaurus.formats.vocabulary import (
    HIDDEN,
    NOTE_KINDS,
    SYNONYM,
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    language_of,
    note_text,
)

_RELATIONS = {"BT": links.BROADER, "NT": links.NARROWER, "RT": links.RELATED}


@dataclass
class _Term:
    id: str
    name: str
    language: str
    type: str
    is_hidden: bool
    is_retired: bool
    notes: list[tuple[str, str | None, str]] = field(default_factory=list)
    relations: list[tuple[str, "_Term"]] = field(default_factory=list)


def _term(element: etree._Element, language: str) -> _Term:
    """Of a record, or of a relation, which has the same fields."""

    def own(name: str) -> str:
        return text_of(element.find(f"{{*}}{name}"))

    name, qualifier = own("termName"), own("termQualifier")
    term = _Term(
        own("termId") or name,
        f"{name} ({qualifier})" if name and qualifier else name,
        language_of(own("termLanguage")) or language,
        own("termType").upper(),
        own("termCategory") == HIDDEN,
        own("termStatus").lower() in ("deactivated", "deleted"),
    )
    for note in element.iterfind("{*}termNote"):
        stated = (
            language_of(stated_language(note)) if zthes_writer.XML_LANG in note.attrib else None
        )
        term.notes.append((note.get("label", ""), stated, note_text("".join(note.itertext()))))
    for relation in element.iterfind("{*}relation"):
        if relation.find("{*}sourceDb") is None:  # Else the term is another thesaurus's.
            kind = text_of(relation.find("{*}relationType")).upper()
            term.relations.append((kind, _term(relation, language)))
    return term


class _Reader:
    def __init__(self, terms: list[_Term]) -> None:
        self.linker = links.Linker(Vocabulary())
        self.warn = self.linker.vocabulary.warnings.add
        self.terms = terms
        self.by_id = {term.id: term for term in terms}
        self.by_name = {term.name: term for term in reversed(terms)}
        self.entries: dict[str, Entry] = {}  # By the id of each preferred term.

    def related(self, term: _Term, kind: str) -> Iterator[_Term]:
        """The records, where the file has them."""
        for own, other in term.relations:
            if own == kind:
                by_name = self.by_name.get(other.name) if other.id == other.name else None
                yield self.by_id.get(other.id) or by_name or other

    def read(self) -> Vocabulary:
        used = {other.id for term in self.terms for other in self.related(term, "UF")}
        leads = {
            term.id
            for term in self.terms
            if term.type == "ND"
            or (not term.type and (term.id in used or any(self.related(term, "USE"))))
        }
        preferred = [term for term in self.terms if term.id not in leads]
        self.group(preferred)
        for term in preferred:
            self.describe(self.entries[term.id], term)
        for term in (term for term in self.terms if term.id in leads):
            targets = list(self.related(term, "USE"))
            for target in targets:
                self.add_synonym(self.entry(target), term)
            if not targets and term.id not in used:
                self.warn(_("Non-preferred terms that lead nowhere were left out"), term.name)
        return self.linker.vocabulary

    def group(self, terms: list[_Term]) -> None:
        equivalents: dict[str, list[_Term]] = {}
        for term in terms:
            for other in self.related(term, "LE"):
                equivalents.setdefault(term.id, []).append(other)
                equivalents.setdefault(other.id, []).append(term)
        for term in (term for term in terms if term.id not in self.entries):
            entry, members = self.linker.coded(term.id), [term]
            for member in members:  # Grows as it is read.
                if member.id not in self.entries:
                    self.entries[member.id] = entry
                    members += equivalents.get(member.id, [])
                    if member.name != entry.uri:
                        self.linker.add_preferred(entry, member.name, member.language)

    def entry(self, term: _Term) -> Entry:
        return self.entries.get(term.id) or self.linker.find(term.name or term.id, term.language)

    def add_synonym(self, entry: Entry, term: _Term) -> None:
        if all(own[:2] != (term.name, term.language) for own in entry.terms):
            entry.terms.append(
                TermEntry(term.name, term.language, HIDDEN if term.is_hidden else SYNONYM)
            )

    def describe(self, entry: Entry, term: _Term) -> None:
        entry.is_deprecated |= term.is_retired
        for other in self.related(term, "UF"):
            self.add_synonym(entry, other)
        for kind, relation in (_RELATIONS | {"USE": links.REPLACED_BY}).items():
            for other in self.related(term, kind):
                links.join(entry, relation, self.entry(other))
        for kind in {kind for kind, _other in term.relations} - {*_RELATIONS, "UF", "USE", "LE"}:
            self.warn(_("Kinds of relation that are not used"), kind)
        for label, language, text in term.notes:
            kind = role_of(label) or role_of(f"{label} note") or ("note" if label else "scopeNote")
            if label == NOTATION:
                links.add_identifier(entry, NOTATION, text)
            elif kind in MAPPING_KINDS and (uri := valid_uri(text)):
                links.add_identifier(entry, kind, uri)
            else:
                stated = term.language if language is None else language
                entry.notes.append(NoteEntry(kind if kind in NOTE_KINDS else "note", stated, text))


def read_zthes(file: ThesaurusFile) -> Vocabulary:
    terms, nameless = [], []
    for record in file.records("term"):
        term = _term(record, file.language)
        if term.name:
            terms.append(term)
        else:
            nameless.append(_("line %d") % (record.sourceline or 0))
    vocabulary = _Reader(terms).read()
    for place in nameless:
        vocabulary.warnings.add(_("Records with no term were left out"), place)
    return vocabulary


FORMAT = Format(
    "zthes",
    "Zthes",
    (".xml",),
    lambda file: Fit.of(file.holds("termName")),
    read_zthes,
    zthes_writer.write,
    "application/xml",
)
