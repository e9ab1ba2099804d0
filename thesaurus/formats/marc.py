"""MARC 21 authority records, as MARCXML or in ISO 2709. A record is a concept."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError, LimitError
from thesaurus.formats import links
from thesaurus.formats.file import ThesaurusFile, text_of
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.identifiers import NOTATION
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.vocabulary import (
    HIDDEN,
    SYNONYM,
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    language_of,
    term_text,
)

_LEADER = re.compile(rb"\d{5}[a-z ]{2}[ -~]{3}22\d{5}[ -~]{3}45")
_NOTES = {
    **{"260": "note", "360": "note", "667": "editorialNote", "670": "note", "677": "definition"},
    **{"678": "historyNote", "680": "scopeNote", "681": "example", "682": "changeNote"},
    "688": "historyNote",
}
_CLASS_NUMBERS = ("053", "060", "065", "080", "083")
_BY_CONTROL_CODE = {"g": links.BROADER, "h": links.NARROWER}
_GND_BROADER = ("obal", "obge", "obin", "obpa")  # The GND states a relation in $4.
_DELETED = set("dosx")  # Leader/05.
_REFERENCES = set("bc")  # 008/09: the heading is not established, and only leads to others.


class _Field(NamedTuple):
    tag: str
    subfields: list[tuple[str, str]]  # A control field has one, with no code.

    def first(self, code: str) -> str:
        return next((value for own, value in self.subfields if own == code), "")

    @property
    def heading(self) -> str:
        """Subdivisions follow two hyphens, as catalogues show them."""
        parts = ((code, it) for code, it in self.subfields if code.isalpha() and code not in "wi")
        joined = "".join(("--" if code in "vxyz" else " ") + value for code, value in parts)
        return term_text(joined).removeprefix("--")


def _fits(file: ThesaurusFile) -> Fit:
    return Fit.of(_LEADER.match(file.head) or (file.holds("record") and file.holds("datafield")))


def _from_xml(file: ThesaurusFile) -> Iterator[tuple[str, list[_Field]]]:
    def field(element: etree._Element) -> _Field:
        subfields = [(it.get("code", ""), text_of(it)) for it in element.iterfind("{*}subfield")]
        return _Field(element.get("tag", ""), subfields or [("", element.text or "")])

    for record in file.records("record"):
        # OAI-PMH and SRU wrap each in a record of their own.
        if fields := list(map(field, record.iterchildren("{*}controlfield", "{*}datafield"))):
            yield record.findtext("{*}leader", ""), fields


def _from_binary(file: ThesaurusFile) -> Iterator[tuple[str, list[_Field]]]:
    from pymarc import MARCReader  # Slow to load.

    if file.source.path.stat().st_size > limits.TABLE_BYTES:
        megabytes = limits.TABLE_BYTES // limits.MB
        raise LimitError(_("The file is larger than the limit of %d MB.") % megabytes)
    records = MARCReader(file.source.path.read_bytes().rstrip(), hide_utf8_warnings=True)
    for number, record in enumerate(records, 1):
        if record is None:
            raise InputError(_("MARC record %d is damaged.") % number)
        yield (
            str(record.leader),
            [
                _Field(
                    it.tag,
                    [(code, term_text(text)) for code, text in it.subfields]
                    or [("", it.data or "")],
                )
                for it in record.fields
            ],
        )


def read_marc(file: ThesaurusFile) -> Vocabulary:
    linker = links.Linker(Vocabulary())
    warn, pending = linker.vocabulary.warnings.add, []
    for number, (leader, fields) in enumerate(
        (_from_xml if file.is_xml else _from_binary)(file), 1
    ):
        if leader[6:7].strip() not in ("z", ""):
            raise InputError(_("MARC record %d is no authority record.") % number)
        first = {field.tag: field for field in reversed(fields)}
        heading = next((field.heading for field in fields if field.tag.startswith("1")), "")
        fixed = first["008"].first("") if "008" in first else ""
        if not heading or fixed[9:10] in _REFERENCES:
            warn(_("Records with no established heading were left out"), heading or str(number))
            continue
        language = language_of(first["040"].first("b")) if "040" in first else ""
        language = language or file.language
        entry = _identify(linker, fields, heading, language)
        entry.is_deprecated |= leader[5:6] in _DELETED
        for field in fields:
            _describe(entry, field, language)
            if field.tag.startswith("5") and field.heading:
                relation = _BY_CONTROL_CODE.get(field.first("w")[:1], links.RELATED)
                relation = links.BROADER if field.first("4") in _GND_BROADER else relation
                pending.append((entry, relation, field.first("0"), field.heading, language))
            elif field.tag == "682" and entry.is_deprecated:
                names = (value for code, value in field.subfields if code == "a" and value)
                pending += [(entry, links.REPLACED_BY, "", name, language) for name in names]
    for entry, relation, code, heading, language in pending:
        known = linker.vocabulary.concepts.get(code) or linker.by_code.get(_bare(code))
        links.join(entry, relation, known or linker.find(heading, language))
    return linker.vocabulary


def _bare(code: str) -> str:
    """Without the (DLC) that says whose number it is."""
    return re.sub(r"^\(.*?\)|\s", "", code)


def _identify(linker: links.Linker, fields: list[_Field], heading: str, language: str) -> Entry:
    uris = (it.first("a") for it in fields if it.tag == "024" and it.first("2") == "uri")
    numbers = [_bare(term_text(it.first(""))) for it in fields if it.tag == "001"]
    numbers += [_bare(it.first("a")) for it in fields if it.tag in ("010", "016", "035")]
    code = next(filter(None, [*uris, *numbers]), "")
    entry = linker.coded(code) if code else linker.named(heading, language)
    linker.add_preferred(entry, heading, language)
    for number in filter(None, numbers):
        linker.by_code.setdefault(number, entry)
    return entry


def _describe(entry: Entry, field: _Field, language: str) -> None:
    if field.tag.startswith("4"):
        is_unshown = field.first("w")[3:4] == "a"
        entry.terms.append(TermEntry(field.heading, language, HIDDEN if is_unshown else SYNONYM))
    elif field.tag.startswith("7") and field.tag != "788":
        # The heading of another thesaurus, whose language the record does not say.
        if all(term.text != field.heading for term in entry.terms):
            entry.terms.append(TermEntry(field.heading))
        for code, value in field.subfields:
            if code in ("0", "1") and value.startswith("http") and (uri := valid_uri(value)):
                links.add_identifier(entry, "closeMatch", uri)
    elif field.tag in _NOTES:
        text = " ".join(value for code, value in field.subfields if code.isalpha())
        entry.notes.append(NoteEntry(_NOTES[field.tag], language, text))
    elif field.tag in _CLASS_NUMBERS and field.first("a"):
        span = filter(None, [field.first("a"), field.first("b")])
        links.add_identifier(entry, NOTATION, "-".join(span))


FORMAT = Format("marc", "MARC 21", (".mrc", ".marc", ".marcxml", ".xml"), _fits, read_marc)
