"""A thesaurus in memory: what every reader gives and every writer takes."""

import re
import uuid
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import normalize

from core.analysis.codes import language_code

# The values of the models' `TermKind`.
PREFERRED, SYNONYM, HIDDEN = "preferred", "synonym", "hidden"
NOTE_KINDS = (
    "definition",
    "scopeNote",
    "example",
    "historyNote",
    "editorialNote",
    "changeNote",
    "note",
)
EXAMPLES_SHOWN = 5
Coverage = set[tuple[str, str]]  # The role and language of each column of a table.

# What neither XML nor PostgreSQL can hold.
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LANGUAGE = re.compile(r"[a-z]{2,8}(-[a-z0-9]{1,8})*")
_MINTING_NAMESPACE = uuid.UUID("6f1b1f0e-6d0c-4c55-9a54-0d0d1c0ce975")


class TermEntry(NamedTuple):
    text: str
    language: str = ""
    kind: str = SYNONYM
    triggers: bool = True
    is_added: bool = True


class NoteEntry(NamedTuple):
    kind: str
    language: str
    text: str


class Statement(NamedTuple):
    """RDF that has no column of its own, as N-Triples terms. An empty one is the concept.

    `needs` names the modelled fact that the statement repeats or depends on, such as
    `["term", text, language, kind]`. Once a curator changes that fact, it is left out of exports.
    """

    subject: str
    predicate: str
    object: str
    needs: list[str] | None = None


@dataclass(slots=True)
class Entry:
    """A concept. It names other concepts by URI."""

    uri: str
    terms: list[TermEntry] = field(default_factory=list)
    notes: list[NoteEntry] = field(default_factory=list)
    broader: list[str] = field(default_factory=list)
    related: list[str] = field(default_factory=list)
    is_deprecated: bool = False
    replaced_by: str = ""
    is_local: bool = False
    statements: list[Statement] = field(default_factory=list)
    label: str = ""  # Of a stored concept.

    @property
    def name(self) -> str:
        """For messages."""
        preferred = (term.text for term in self.terms if term.kind == PREFERRED)
        return next(preferred, self.terms[0].text if self.terms else self.uri)


class Warnings:
    """One line for each kind of problem, with its count and first examples."""

    def __init__(self) -> None:
        self._cases: dict[str, dict[str, None]] = {}

    def add(self, problem: str, case: str = "") -> None:
        self._cases.setdefault(problem, {})[UNWRITABLE.sub("\ufffd", case[:200])] = None

    def discard(self, problem: str, case: str) -> None:
        cases = self._cases.get(problem, {})
        cases.pop(case[:200], None)
        if not cases:
            self._cases.pop(problem, None)

    def lines(self, examples: int | None = EXAMPLES_SHOWN) -> list[str]:
        lines = []
        for problem, found in self._cases.items():
            cases = [case for case in found if case]
            shown = "; ".join(cases[:examples])
            if examples and len(cases) > examples:
                shown += "; …"
            count = f" ({len(cases)})" if len(cases) > 1 else ""
            lines.append(f"{problem}{count}: {shown}" if cases else problem)
        return lines


@dataclass
class Vocabulary:
    concepts: dict[str, Entry] = field(default_factory=dict)
    title: str = ""
    uri: str = ""
    statements: list[Statement] = field(default_factory=list)
    warnings: Warnings = field(default_factory=Warnings, compare=False)
    # What the file speaks of, if not of everything. A new edition leaves the rest as it is.
    covers: Coverage | None = None
    # By URI, the names of the concepts that only a relation mentions.
    implied: dict[str, str] = field(default_factory=dict)
    guess: str = ""  # Says how the layout was guessed, if it was.
    # Of a stored thesaurus.
    name: str = ""
    id: int = 0

    def concept(self, uri: str) -> Entry:
        """The concept with this URI, made if it is new."""
        if uri not in self.concepts:
            self.concepts[uri] = Entry(uri)
        return self.concepts[uri]

    def narrower(self) -> dict[str, list[str]]:
        below: dict[str, list[str]] = {}
        for entry in self.concepts.values():
            for uri in entry.broader:
                below.setdefault(uri, []).append(entry.uri)
        return below


def minted_uri(*key: str) -> str:
    """For formats that have no URIs: the same key gives the same URI in every edition."""
    return uuid.uuid5(_MINTING_NAMESPACE, ascii([normalize("NFC", part) for part in key])).urn


def term_text(text: str) -> str:
    return " ".join(UNWRITABLE.sub(" ", text).split())


def note_text(text: str) -> str:
    return re.sub("\r\n?", "\n", UNWRITABLE.sub(" ", text)).strip()


def language_tag(text: str) -> str | None:
    """In lower case, as terms are stored; None if the text is no language tag."""
    tag = text.strip().lower().replace("_", "-")
    return tag if not tag or (len(tag) <= 35 and _LANGUAGE.fullmatch(tag)) else None


def language_of(text: str) -> str:
    """The tag for a language's tag, name or library code; else nothing."""
    tag = language_tag(text) or ""
    return tag if len(tag.partition("-")[0]) == 2 else language_code(text)
