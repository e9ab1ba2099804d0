"""For formats whose relations name a concept by its term or its code."""

from unicodedata import normalize

from django.utils.translation import gettext as _

from thesaurus.formats.identifiers import REPLACEMENT, statement_for
from thesaurus.formats.rdf import valid_uri
from thesaurus.formats.vocabulary import (
    PREFERRED,
    Entry,
    TermEntry,
    Vocabulary,
    minted_uri,
    term_text,
)

BROADER, NARROWER, RELATED, REPLACED_BY = "broader", "narrower", "related", "replaced by"


class Linker:
    """Collects relations, and resolves them once every concept is known."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.by_code: dict[str, Entry] = {}
        self._by_term: dict[str, list[Entry]] = {}
        self._by_folded_term: dict[str, list[Entry]] = {}
        self._pending: list[tuple[Entry, str, TermEntry]] = []

    def named(self, text: str, language: str) -> Entry:
        """The concept that has only its preferred term for an identity."""
        entry = self.vocabulary.concept(minted_uri("term", text))
        self.add_preferred(entry, text, language)
        return entry

    def coded(self, code: str) -> Entry:
        """The concept with this code, which may be a URI."""
        if code not in self.by_code:
            uri = code.startswith(("http://", "https://", "urn:")) and valid_uri(code)
            self.by_code[code] = self.vocabulary.concept(uri or minted_uri("code", code))
        return self.by_code[code]

    def add_preferred(self, entry: Entry, text: str, language: str) -> None:
        if not has_preferred(entry, text, language):
            entry.terms.append(TermEntry(text, language, PREFERRED))
            for index, key in (self._by_term, text), (self._by_folded_term, _loosely(text)):
                holders = index.setdefault(key, [])
                if not holders or holders[-1] is not entry:
                    holders.append(entry)

    def candidates(self, name: str) -> list[Entry]:
        if found := self.vocabulary.concepts.get(name) or self.by_code.get(name):
            return [found]
        return self._by_term.get(name) or self._by_folded_term.get(_loosely(name), [])

    def find(self, name: str, language: str) -> Entry:
        """The concept with this URI, code or preferred term. An unknown name makes one."""
        warnings = self.vocabulary.warnings
        found = self.candidates(name)
        if not found:
            warnings.add(implied_problem(), name)
            entry = self.named(name, language)
            self.vocabulary.implied[entry.uri] = name
            return entry
        if len(found) > 1:
            warnings.add(_("Several concepts have this term; relations go to the first"), name)
        return found[0]

    def relate(self, entry: Entry, relation: str, name: str, language: str) -> None:
        if name := term_text(name):
            self._pending.append((entry, relation, TermEntry(name, language)))

    def resolve(self) -> None:
        for entry, relation, name in self._pending:
            join(entry, relation, self.find(name.text, name.language))


def implied_problem() -> str:
    return _("Terms that only a relation names became concepts")


def has_preferred(entry: Entry, text: str, language: str) -> bool:
    wanted = normalize("NFC", text), language, PREFERRED
    return any((normalize("NFC", term.text), *term[1:3]) == wanted for term in entry.terms)


def _loosely(name: str) -> str:
    """Equal across case, Unicode forms and a final full stop. Not `name_key`: C is not C++."""
    return normalize("NFKC", name).casefold().removesuffix(".")


def join(entry: Entry, relation: str, other: Entry) -> None:
    if relation == BROADER:
        entry.broader.append(other.uri)
    elif relation == NARROWER:
        other.broader.append(entry.uri)
    elif relation == RELATED:
        entry.related.append(other.uri)
    elif entry.replaced_by in ("", other.uri, entry.uri):
        entry.is_deprecated, entry.replaced_by = True, other.uri
    elif other is not entry:
        add_identifier(entry, REPLACEMENT, other.uri)


def add_identifier(entry: Entry, kind: str, value: str) -> None:
    if (statement := statement_for(kind, value)) not in entry.statements:
        entry.statements.append(statement)
