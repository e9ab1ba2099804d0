"""`TermInfo` XML, as Data Harmony writes it and PLOS publishes its thesaurus."""

from django.utils.translation import gettext as _
from lxml import etree

from thesaurus.formats import links
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.rdf import iri, literal, valid_uri
from thesaurus.formats.vocabulary import (
    NoteEntry,
    Statement,
    TermEntry,
    Vocabulary,
    note_text,
    term_text,
)

RECORD = "TermInfo"
_RELATIONS = {"BT": links.BROADER, "NT": links.NARROWER, "RT": links.RELATED}
_SYNONYMS = {"Synonym", "UF", "NonPreferredTerm"}
_NOTES = {"SN": "scopeNote", "SYNOPDBP": "definition", "History": "changeNote", "PH": "changeNote"}
_LINKS = {"SALP": iri("rdfs:seeAlso"), "EXTLINK": iri("skos:closeMatch")}


def read_plos(file: ThesaurusFile) -> Vocabulary:
    vocabulary, language = Vocabulary(), file.language
    linker = links.Linker(vocabulary)
    for record in file.records(RECORD):
        fields = [
            (etree.QName(child).localname, "".join(child.itertext()))
            for child in record.iterchildren(etree.Element)
        ]
        name = next((term_text(text) for tag, text in fields if tag == "T"), "")
        if not name:
            problem = _("Records with no term were left out")
            vocabulary.warnings.add(problem, _("line %d") % (record.sourceline or 0))
            continue
        entry = linker.named(name, language)
        for tag, text in fields:
            if tag in _RELATIONS:
                linker.relate(entry, _RELATIONS[tag], text, language)
            elif tag in _SYNONYMS:
                entry.terms.append(TermEntry(term_text(text), language))
            elif tag in _NOTES:
                entry.notes.append(NoteEntry(_NOTES[tag], language, note_text(text)))
            elif tag in _LINKS and text.strip():
                uri = valid_uri(text.strip())
                value = f"<{uri}>" if uri else literal(text)
                entry.statements.append(Statement("", _LINKS[tag], value))
            elif tag != "T" and text.strip():
                vocabulary.warnings.add(_("Elements that are not used"), tag)
    linker.resolve()
    return vocabulary


FORMAT = Format(
    "plos", "TermInfo XML", (".xml",), lambda file: Fit.of(file.holds(RECORD)), read_plos
)
