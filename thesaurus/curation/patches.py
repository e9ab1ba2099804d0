"""Changes to many rows at once, kept so that they can be taken back and made again.

A row is a tuple of the columns in `TABLES`. A step is a row's state before and after, with None
where it did not exist.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.db import IntegrityError, transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _

from core.database import batches, insert_rows
from core.errors import InputError
from core.packing import compress, decompress
from documents.access.rules import Access
from thesaurus.concepts.labels import display_label
from thesaurus.curation import rules
from thesaurus.curation.indexing import index_identifiers
from thesaurus.models import (
    Change,
    ChangedConcept,
    Concept,
    NodeLink,
    Note,
    Proposal,
    Relation,
    Term,
    TermKind,
    Thesaurus,
)
from thesaurus.storage import rows as stored

Row = tuple[Any, ...]


class ConceptRow(NamedTuple):
    uri: str
    label: str
    is_deprecated: bool
    replaced_by_id: int | None
    statements: list[Any]
    thesaurus_id: int
    is_local: bool
    from_outline: bool = False


# Stored patches depend on this order. A row that belongs to a concept starts with it.
TABLES: dict[str, tuple[Any, Sequence[str]]] = {
    "thesaurus": (Thesaurus, ("title", "uri", "statements")),
    "concept": (Concept, ConceptRow._fields),
    "term": (Term, ("concept_id", "text", "language", "kind", "triggers", "is_added", "is_local")),
    "note": (Note, ("concept_id", "kind", "language", "text", "is_local")),
    "relation": (Relation, ("source_id", "kind", "target_id", "is_local")),
    "proposal": (
        Proposal,
        ("concept_id", "thesaurus_id", "kind", "key", "text", "name", "count", "state", "offer"),
    ),
}
PARTS = ("term", "note", "relation")


def read_rows(table: str, keys: Iterable[int], field: str = "pk") -> Iterator[tuple[int, Row]]:
    """With their ids, in their order within each batch."""
    model, columns = TABLES[table]
    for some in stored.in_batches(model, keys, field):
        yield from ((row[0], row[1:]) for row in some.order_by("pk").values_list("pk", *columns))


def conflict() -> InputError:
    return InputError(_("Later changes build on this one. Undo those first."))


class Patcher:
    def __init__(self, is_kept: bool = True) -> None:
        """A first import is taken back by deleting its thesaurus, so its steps are not kept."""
        self._is_kept = is_kept
        self.steps: dict[str, dict[int, Sequence[Any]]] = {table: {} for table in TABLES}

    def add(self, table: str, rows: Iterable[Row]) -> None:
        model, columns = TABLES[table]
        if not self._is_kept:
            stored.insert(model, columns, rows)
        elif rows := list(rows):
            keys = stored.insert_numbered(model, columns, rows)
            self.steps[table].update(
                (key, (None, row)) for key, row in zip(keys, rows, strict=True)
            )

    def change(self, table: str, steps: Sequence[tuple[int, Row, Row | None]]) -> None:
        """Updates or deletes each row, given its id, its state and what it shall be."""
        model, columns = TABLES[table]
        stored.delete_rows(model, [key for key, _before, after in steps if after is None])
        stored.update(model, columns, [(key, after) for key, _before, after in steps if after])
        if not self._is_kept:
            return
        own = self.steps[table]
        for key, before, after in steps:
            own[key] = (own[key][0] if key in own else before, after)

    def concepts(self) -> set[int]:
        """Those whose own rows were touched."""
        parts = (step for table in PARTS for step in self.steps[table].values())
        return {*self.steps["concept"], *(row[0] for step in parts for row in step if row)}

    def settle(self, change: Change) -> None:
        """Renews what follows from the rows, and puts the saved change in its concepts' history."""
        concepts, touched = self.steps["concept"], self.concepts()
        added = {key for key, (before, _after) in concepts.items() if before is None}
        for some in stored.in_batches(Concept, touched - added):
            some.update(version=F("version") + 1)
        index_identifiers(
            (key, after[4])
            for key, (before, after) in concepts.items()
            if after and after[4] != (before[4] if before else [])
        )
        insert_rows(ChangedConcept, ["change_id", "concept_id"], ((change.pk, k) for k in touched))

    def check(self, access: Access, concepts: set[int] | None = None) -> None:
        """Holds the new state to the rules of curation; for terms, only of `concepts` if given."""
        steps = self.steps["term"]
        reworded = {(before or after)[0] for before, after in steps.values() if before or after}
        had_preferred = {row[0] for row, _after in steps.values() if row and row[3] == "preferred"}
        for some in batches(reworded if concepts is None else reworded & concepts):
            for concept in Concept.objects.filter(pk__in=some).prefetch_related("terms"):
                terms = list(concept.terms.all())
                rules.check_terms(terms, {term.pk for term in terms if term.pk in steps})
                has_preferred = any(term.kind == TermKind.PREFERRED for term in terms)
                if concept.pk in had_preferred and not has_preferred:
                    raise InputError(_("“%s” needs a preferred term.") % concept.label)
        new = (after for _before, after in self.steps["relation"].values() if after)
        relations = (Relation(source_id=row[0], kind=row[1], target_id=row[2]) for row in new)
        rules.check_relations(relations, access)

    def packed(self) -> bytes:
        """A line for each batch of a table's steps."""
        lines = (
            json.dumps([table, some], separators=(",", ":")).encode()
            for table, steps in self.steps.items()
            for some in batches((key, *step) for key, step in steps.items() if any(step))
        )
        return compress(b"\n".join(lines))


def replay(packed: bytes, backwards: bool) -> Patcher:
    """Takes a patch back, or makes it again. Refuses if its rows are not as it left them."""
    patcher = Patcher()
    for line in decompress(packed).splitlines():
        table, steps = json.loads(line)
        for key, *states in steps:
            old, new = reversed(states) if backwards else states
            patcher.steps[table][key] = (old and tuple(old), new and tuple(new))
    _require_no_dependents(patcher)
    try:
        with transaction.atomic():
            for table in reversed(TABLES):
                _replay_table(patcher, table)
    except IntegrityError:
        raise conflict() from None
    _require_concepts(patcher)
    _relabel(patcher.concepts())
    return patcher


def _replay_table(patcher: Patcher, table: str) -> None:
    model, columns = TABLES[table]
    steps = patcher.steps[table]
    now = dict(read_rows(table, steps))
    changes, restored = [], []
    for key, (old, new) in steps.items():
        if old is None:
            restored.append((key, *new))
        elif key in now:
            # Of an update, only the columns that it changed count.
            places = [at for at in range(len(old)) if new is None or old[at] != new[at]]
            moved = {columns[at] for at in places if now[key][at] != old[at]}
            if moved - {"label", "state"}:
                raise conflict()
            wanted = new and tuple(
                (new if at in places else now[key])[at] for at in range(len(new))
            )
            changes.append((key, now[key], wanted))
        elif table != "proposal":
            raise conflict()
    patcher.change(table, changes)
    stored.insert(model, ["id", *columns], restored)


def _require_no_dependents(patcher: Patcher) -> None:
    """A concept goes only if the patch takes everything that hangs on it."""
    going = [key for key, (_old, new) in patcher.steps["concept"].items() if new is None]
    for some in batches(going):
        hanging = {
            "term": Term.objects.filter(concept__in=some),
            "note": Note.objects.filter(concept__in=some),
            "relation": Relation.objects.filter(Q(source__in=some) | Q(target__in=some)),
            "concept": Concept.objects.filter(replaced_by__in=some),
        }
        if NodeLink.objects.filter(concept__in=some).exists() or any(
            key not in patcher.steps[table]
            for table, rows in hanging.items()
            for key in rows.values_list("pk", flat=True)
        ):
            raise conflict()


def _require_concepts(patcher: Patcher) -> None:
    places = [*((table, 0) for table in PARTS), ("relation", 2), ("concept", 3)]
    needed = {new[at] for table, at in places for _old, new in patcher.steps[table].values() if new}
    needed.discard(None)
    if sum(some.count() for some in stored.in_batches(Concept, needed)) < len(needed):
        raise conflict()


def _relabel(concepts: set[int]) -> None:
    for some in batches(concepts):
        terms: dict[int, list[Any]] = {}
        for _key, row in read_rows("term", some, "concept"):
            terms.setdefault(row[0], []).append(row[1:4])
        labels = Concept.objects.filter(pk__in=terms).values_list("pk", "label")
        stale = [(key, (new,)) for key, old in labels if (new := display_label(terms[key])) != old]
        stored.update(Concept, ["label"], stale)
