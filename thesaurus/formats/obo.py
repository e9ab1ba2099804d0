"""OBO 1.2 and 1.4 flat files. A `[Term]` stanza is a concept."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.formats import links
from thesaurus.formats.collections import describe_collection
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.identifiers import COLLECTION, NOTATION
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.vocabulary import (
    PREFERRED,
    Entry,
    NoteEntry,
    TermEntry,
    Vocabulary,
    minted_uri,
    note_text,
    term_text,
)

_START = re.compile(r"^(format-version:|\[term\]\s*$)", re.IGNORECASE | re.MULTILINE)
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*+)"\s*(\w*)')
_BEFORE_COMMENT = re.compile(r"(?:[^!\\]|\\.)*+")
_QUALIFIERS = re.compile(r"\s\{[^{}]*\}$")
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
_NOTES = {"def": "definition", "comment": "note"}
_LINKS = {"is_a": links.BROADER, "replaced_by": links.REPLACED_BY, "consider": links.RELATED}
_Tag = tuple[int, str, str]  # Its line, name and value.


def _stanzas(file: ThesaurusFile) -> Iterator[tuple[str, int, list[_Tag]]]:
    """The header comes first, with no name."""
    name, start, tags, started = "", 1, list[_Tag](), ""
    for number, line in file.lines():
        if line.endswith("\\") and not line.endswith("\\\\"):
            started += line[:-1]
            continue
        line, started = (started + line).strip(), ""
        if line.startswith("[") and "]" in line:
            yield name, start, tags
            name, start, tags = line[1 : line.index("]")].lower(), number, []
        elif not line.startswith("!"):
            tag, colon, value = line.partition(":")
            if not colon:
                raise InputError(_("The line is no “tag: value”."), line=number)
            tags.append((number, tag.strip().lower(), value.strip()))
    yield name, start, tags


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)


def _plain(value: str) -> str:
    found = _BEFORE_COMMENT.match(value)
    assert found is not None
    return _unescaped(_QUALIFIERS.sub("", found[0].strip())).strip()


def _quoted(line: int, value: str) -> tuple[str, str]:
    """The text, and the word after it."""
    if not (found := _QUOTED.match(value)):
        raise InputError(_("The value must be in quotation marks."), line=line)
    return _unescaped(found[1]), found[2].upper()


def _uri(code: str) -> str:
    if re.match("https?://|urn:", code) and (uri := valid_uri(code)):
        return uri
    if ":" not in code:
        return minted_uri("code", code)
    return f"http://purl.obolibrary.org/obo/{quote(code.replace(':', '_', 1), safe='')}"


def read_obo(file: ThesaurusFile) -> Vocabulary:
    vocabulary, pending = Vocabulary(), list[tuple[Entry, str, str]]()
    for name, start, tags in _stanzas(file):
        if not name:
            _read_header(vocabulary, tags)
        elif name == "term":
            code = next((term_text(_plain(value)) for _line, tag, value in tags if tag == "id"), "")
            if not code:
                raise InputError(_("This term has no id."), line=start)
            entry = vocabulary.concept(_uri(code))
            for tag in tags:
                pending += [
                    (entry, *link) for link in _read_tag(vocabulary, entry, tag, file.language)
                ]
        elif name != "typedef":
            vocabulary.warnings.add(_("Elements that are not used"), f"[{name}]")
    for entry, relation, code in pending:
        if other := vocabulary.concepts.get(_uri(code)):
            links.join(entry, relation, other)
        else:
            vocabulary.warnings.add(
                _("Relations to concepts that the file lacks were left out"), code
            )
    return vocabulary


def _read_header(vocabulary: Vocabulary, tags: list[_Tag]) -> None:
    for _line, tag, value in tags:
        if tag == "subsetdef":
            name, _space, title = value.partition(" ")
            found = _QUOTED.match(title.strip())
            label = term_text(_unescaped(found[1]) if found else name)
            vocabulary.statements += describe_collection(
                minted_uri("collection", name), [(label, "")]
            )


def _read_tag(
    vocabulary: Vocabulary, entry: Entry, tag: _Tag, language: str
) -> Iterator[tuple[str, str]]:
    """Yields its relation, with the id that it leads to."""
    line, name, value = tag
    text = term_text(_plain(value))
    if name == "name":
        entry.terms.append(TermEntry(text, language, PREFERRED))
    elif name.endswith("synonym"):
        synonym, scope = _quoted(line, value)
        # One that is not exact leads to the concept, but means too much or too little to be added.
        is_exact = scope == "EXACT" or name == "exact_synonym"
        entry.terms.append(TermEntry(term_text(synonym), language, is_added=is_exact))
    elif name in _NOTES:
        note = _quoted(line, value)[0] if name == "def" else _plain(value)
        entry.notes.append(NoteEntry(_NOTES[name], language, note_text(note)))
    elif name in ("id", "alt_id") and text:
        links.add_identifier(entry, NOTATION, text)
    elif name == "subset":
        links.add_identifier(entry, COLLECTION, minted_uri("collection", text))
    elif name == "is_obsolete":
        entry.is_deprecated |= text.lower() == "true"
    elif name in _LINKS:
        yield _LINKS[name], text
    elif name == "relationship":
        kind, _space, code = text.partition(" ")
        yield links.BROADER if kind.lower() in ("part_of", "bfo:0000050") else links.RELATED, code
    else:
        vocabulary.warnings.add(_("Tags that are not used"), name)


FORMAT = Format("obo", "OBO", (".obo",), lambda file: Fit.of(_START.search(file.start)), read_obo)
