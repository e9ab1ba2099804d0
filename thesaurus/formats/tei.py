"""The taxonomies in a TEI header. A `category` is a concept, under the one that holds it."""

from django.utils.translation import gettext as _
from lxml import etree

from thesaurus.formats import links
from thesaurus.formats.file import ThesaurusFile, stated_language, text_of
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.identifiers import NOTATION
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.vocabulary import (
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    language_of,
    minted_uri,
    term_text,
)

_ID = "{http://www.w3.org/XML/1998/namespace}id"
_MAPPINGS = {"sameAs": "exactMatch", "corresp": "closeMatch"}


def _texts(category: etree._Element, default: str) -> tuple[list[TermEntry], list[NoteEntry]]:
    """A description is the name, unless it marks a `term`; then it is a definition too."""

    def language(element: etree._Element) -> str:
        return language_of(stated_language(element)) or default

    names: list[etree._Element] = []
    definitions = category.findall("{*}desc")
    described = category.findall("{*}catDesc") or category.findall("{*}gloss")
    if not described:
        described, definitions = definitions, []
    for description in described:
        marked = description.findall("{*}term")
        names += marked or [description]
        if marked and any(char.isalnum() for char in "".join(_beside_terms(description))):
            definitions += description.findall("{*}gloss") or [description]
    return (
        [TermEntry(text_of(each), language(each)) for each in names if text_of(each)],
        [NoteEntry("definition", language(each), text_of(each)) for each in definitions],
    )


def _beside_terms(description: etree._Element) -> list[str]:
    return description.xpath("text() | *[local-name() != 'term']//text()")


def read_tei(file: ThesaurusFile) -> Vocabulary:
    linker = links.Linker(Vocabulary())
    entries: dict[etree._Element, Entry] = {}
    for category in file.tree().iter("{*}category"):
        terms, notes = _texts(category, file.language)
        code, number = category.get(_ID, ""), term_text(category.get("n", ""))
        terms = terms or [TermEntry(name, file.language) for name in [number or code] if name]
        if not terms:
            place = _("line %d") % (category.sourceline or 0)
            linker.vocabulary.warnings.add(_("Records with no term were left out"), place)
            continue
        above = next((entries[it] for it in category.iterancestors() if it in entries), None)
        # Without an id, only its place tells it from a namesake.
        uri = minted_uri("term", terms[0].text)
        if uri in linker.vocabulary.concepts and above:
            uri = minted_uri("term", terms[0].text, above.uri)
        entry = entries[category] = linker.coded(code) if code else linker.vocabulary.concept(uri)
        for term in terms:
            if all(own.language != term.language for own in entry.terms):
                linker.add_preferred(entry, term.text, term.language)
            else:
                entry.terms.append(term)
        entry.notes += notes
        entry.broader += [above.uri] if above else []
        if number:
            links.add_identifier(entry, NOTATION, number)
        for name, kind in _MAPPINGS.items():
            for target in category.get(name, "").split():
                if target.startswith("http") and (mapped := valid_uri(target)):
                    links.add_identifier(entry, kind, mapped)
    return linker.vocabulary


def _fits(file: ThesaurusFile) -> Fit:
    return Fit.of(file.holds("taxonomy") and any(map(file.holds, ("catDesc", "gloss", "desc"))))


FORMAT = Format("tei", "TEI taxonomy", (".xml", ".tei"), _fits, read_tei)
