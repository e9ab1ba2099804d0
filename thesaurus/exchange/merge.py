"""Makes a thesaurus's rows agree with an edition of its file, touching only what differs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from json import dumps
from typing import Any

from django.db.models import F, Model
from django.utils.translation import gettext as _

from core.analysis.terms import term_key
from core.analysis.words import name_key
from core.database import IN_LIST_SIZE, insert_rows
from thesaurus.concepts.hierarchy import find_cycles
from thesaurus.concepts.labels import display_label
from thesaurus.exchange.retirement import retire_missing, retired_by_curators
from thesaurus.formats.table_writer import is_plain_notation
from thesaurus.formats.vocabulary import PREFERRED, SYNONYM, Entry, Statement, TermEntry, Vocabulary
from thesaurus.models import Concept, Note, Relation, RelationKind, Term, Thesaurus
from thesaurus.storage.rows import delete_rows, in_batches

_CONCEPT_COLUMNS = ("label", "is_deprecated", "replaced_by_id", "statements")


@dataclass
class Changes:
    """Numbers of concepts."""

    added: int = 0
    changed: int = 0
    removed: int = 0
    deprecated: int = 0


@dataclass
class Merge:
    thesaurus: Thesaurus
    edition: Vocabulary
    # A table cannot hold RDF, so a table that lacks it has not withdrawn it.
    keeps_statements: bool = False
    _ids: dict[str, int] = field(default_factory=dict)
    _changed: set[int] = field(default_factory=set)

    def run(self) -> Changes:
        concepts = self.thesaurus.concepts
        removed, deprecated = retire_missing(self.thesaurus, self.edition)
        before = dict(concepts.values_list("uri", "pk"))
        new = [entry for uri, entry in self.edition.concepts.items() if uri not in before]
        self._insert_concepts(new)
        self._ids = dict(concepts.values_list("uri", "pk"))
        terms = self._merge_terms()
        self._merge_notes()
        self._merge_relations()
        self._update_concepts(terms, before)
        changed = self._changed & set(before.values())
        for some in in_batches(Concept, changed):
            some.update(version=F("version") + 1)
        self._warn_of_cycles()
        return Changes(len(new), len(changed), removed, deprecated)

    def _entries(self) -> Iterator[tuple[int, Entry]]:
        return ((self._ids[uri], entry) for uri, entry in self.edition.concepts.items())

    def _insert_concepts(self, entries: list[Entry]) -> None:
        columns = ["uri", "label", "is_deprecated", "statements"]
        flags = {"is_local": False, "from_outline": False}
        fixed = {"thesaurus_id": self.thesaurus.pk, "version": 1, **flags}
        rows = (
            (
                entry.uri,
                _label(entry.terms, entry),
                entry.is_deprecated,
                dumps(entry.statements),
                *fixed.values(),
            )
            for entry in entries
        )
        insert_rows(Concept, [*columns, *fixed], rows)

    def _stored(self, model: Any, owner: str, columns: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        """(id, is local, owner's id, *columns) of the rows of the edition's concepts."""
        in_edition = {key for key, _entry in self._entries()}
        rows = model.objects.filter(**{f"{owner}__thesaurus": self.thesaurus}).order_by("pk")
        listed = rows.values_list("pk", "is_local", owner, *columns).iterator(IN_LIST_SIZE)
        return (row for row in listed if row[2] in in_edition)

    def _merge_terms(self) -> dict[int, list[TermEntry]]:
        """Returns the terms, in their stored order, of the concepts that had any."""
        stored: dict[int, list[tuple[int, bool, TermEntry]]] = {}
        for key, is_local, concept, *values in self._stored(Term, "concept", TermEntry._fields):
            stored.setdefault(concept, []).append((key, is_local, TermEntry(*values)))
        stale, fresh, now = [], [], {}
        for concept, entry in self._entries():
            rows = stored.pop(concept, [])
            wanted = _beside_local(entry.terms, [term for _k, is_local, term in rows if is_local])
            kept = []
            for key, is_local, term in rows:
                update = term if is_local else wanted.pop(term[:2], None)
                if update is None:
                    stale.append(key)
                else:
                    kept.append(update)
                if update != term:
                    self._changed.add(concept)
                    if update:
                        Term.objects.filter(pk=key).update(**update._asdict())
            if wanted:
                self._changed.add(concept)
                fresh += [(concept, term) for term in wanted.values()]
            if rows:
                now[concept] = [*kept, *wanted.values()]
        delete_rows(Term, stale)
        insert_rows(
            Term,
            ["concept_id", *TermEntry._fields, "key", "stem_key", "is_local"],
            (
                (key, *term, name_key(term.text), term_key(term.text, term.language), False)
                for key, term in fresh
            ),
        )
        return now

    def _merge_notes(self) -> None:
        wanted = ((key, *note) for key, entry in self._entries() for note in entry.notes)
        self._merge_rows(Note, "concept", ["kind", "language", "text"], wanted)

    def _merge_relations(self) -> None:
        wanted = (
            (key, kind.value, self._ids[uri])
            for key, entry in self._entries()
            for kind, uris in (
                (RelationKind.BROADER, entry.broader),
                (RelationKind.RELATED, entry.related),
            )
            for uri in uris
        )
        self._merge_rows(Relation, "source", ["kind", "target_id"], wanted)

    def _merge_rows(
        self, model: type[Model], owner: str, columns: list[str], rows: Iterable[tuple[Any, ...]]
    ) -> None:
        wanted, stale = dict.fromkeys(rows, True), []
        for key, is_local, *values in self._stored(model, owner, columns):
            if not wanted.pop(tuple(values), False) and not is_local:
                stale.append(key)
                self._changed.add(values[0])
        self._changed.update(row[0] for row in wanted)
        delete_rows(model, stale)
        insert_rows(model, [f"{owner}_id", *columns, "is_local"], ((*row, False) for row in wanted))

    def _update_concepts(self, terms: dict[int, list[TermEntry]], before: dict[str, int]) -> None:
        retired = set(retired_by_curators(self.thesaurus).values_list("pk", flat=True))
        keys = [key for key, entry in self._entries() if entry.uri in before or entry.replaced_by]
        for some in in_batches(Concept, keys):
            for key, uri, *stored in some.values_list("pk", "uri", *_CONCEPT_COLUMNS):
                entry = self.edition.concepts[uri]
                statements = entry.statements
                if self.keeps_statements:
                    statements = _with_notations([Statement(*row) for row in stored[3]], statements)
                state = [entry.is_deprecated, self._ids.get(entry.replaced_by)]
                values = [
                    _label(terms.get(key, entry.terms), entry),
                    *(stored[1:3] if key in retired else state),
                    [list(statement) for statement in statements],
                ]
                if values != stored:
                    self._changed.add(key)
                    updates = dict(zip(_CONCEPT_COLUMNS, values, strict=True))
                    Concept.objects.filter(pk=key).update(**updates)

    def _warn_of_cycles(self) -> None:
        edges = Relation.objects.filter(source__thesaurus=self.thesaurus, kind=RelationKind.BROADER)
        entries = dict(self._entries())
        for cycle in find_cycles(edges.order_by("pk").values_list("source", "target")):
            shown = [*cycle[:12], cycle[0]]
            names = " → ".join(entries[key].name if key in entries else "…" for key in shown)
            self.edition.warnings.add(_("Broader concepts form a cycle"), names)


def _beside_local(terms: list[TermEntry], local: list[TermEntry]) -> dict[Any, TermEntry]:
    """The file's terms by text and language. What a curator added or preferred wins."""
    taken = {term[:2] for term in local}
    chosen = {term.language for term in local if term.kind == PREFERRED}
    return {
        term[:2]: term._replace(kind=SYNONYM)
        if term.kind == PREFERRED and term.language in chosen
        else term
        for term in terms
        if term[:2] not in taken
    }


def _with_notations(stored: list[Statement], notations: list[Statement]) -> list[Statement]:
    kept = [each for each in stored if not is_plain_notation(each) or each in notations]
    return [*kept, *(each for each in notations if each not in kept)]


def _label(terms: list[TermEntry], entry: Entry) -> str:
    return display_label(term[:3] for term in terms) or entry.uri
