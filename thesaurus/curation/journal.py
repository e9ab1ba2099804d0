"""Every act of curation writes through a journal, which checks it and keeps it for undoing.

A step is `{"table", "before", "after"}`. `before` and `after` are a row's columns, or None where
it did not exist. Two tables are not real ones: `dummy` is the name of a dummy node, and
`settings` is what a curator can set of a thesaurus.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db.models import F, Model
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from core.database import batches
from core.errors import InputError, NotFoundError, StaleVersionError
from documents.access.rules import Access
from documents.storage.transactions import writing
from thesaurus.concepts.labels import display_label
from thesaurus.concepts.visibility import visible_changes, visible_concepts
from thesaurus.curation import rules
from thesaurus.curation.indexing import index_identifiers
from thesaurus.models import (
    Action,
    Change,
    ChangedConcept,
    Concept,
    NodeLink,
    Note,
    Proposal,
    Relation,
    RelationKind,
    Term,
    TermKind,
)

Columns = dict[str, Any]
Row = TypeVar("Row", bound=Model)

TABLES: dict[str, type[Model]] = {
    "concept": Concept,
    "term": Term,
    "note": Note,
    "relation": Relation,
    "nodelink": NodeLink,
    "proposal": Proposal,
}


def access_of(user: User | None) -> Access:
    """No user is the command line."""
    return Access.everything() if user is None else Access.for_user(user)


def new_change(user: User | None, action: Action, **fields: Any) -> Change:
    name = user.get_username() if user else ""
    return Change(action=action, author=user, author_name=name, steps=[], **fields)


def columns_of(row: Model) -> Columns:
    return {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}


def concepts_in(step: dict[str, Any]) -> set[int]:
    """Every concept that a step mentions."""
    names = ["id"] if step["table"] == "concept" else ["concept_id", "source_id", "target_id"]
    states = [step["before"] or {}, step["after"] or {}]
    return {state[name] for state in states for name in names if state.get(name)}


class Journal:
    def __init__(self, user: User | None, action: Action) -> None:
        self.access = access_of(user)
        self.steps: list[dict[str, Any]] = []
        self.change = new_change(user, action)
        # Off only for an undo that puts back exactly what was there, flaws and all.
        self.checks_terms = self.checks_relations = True

    def current(self, concept: Concept, version: int | None = None) -> Concept:
        """The concept as it is now that the lock is held. `version` is the one that was read."""
        found = visible_concepts(self.access).filter(pk=concept.pk).first()
        if found is None:
            raise NotFoundError(_("This concept no longer exists."))
        if version is not None and version != found.version:
            raise StaleVersionError(self._stale_message(found))
        return found

    def act_on(self, concept: Concept) -> None:
        """Names the concept that the change is about."""
        change = self.change
        change.concept_id, change.thesaurus_id = concept.pk, concept.thesaurus_id
        change.label, change.from_outline = concept.label, concept.from_outline
        if concept.from_outline and change.node_id is None:
            nodes = self.access.nodes().filter(links__concept=concept)
            change.node_id = nodes.values_list("pk", flat=True).first()

    def add(self, row: Row) -> Row:
        row.save(force_insert=True)
        self.note(str(row._meta.model_name), None, columns_of(row))
        return row

    def update(self, row: Model, **values: Any) -> None:
        before = columns_of(row)
        for name, value in values.items():
            setattr(row, name, value)
        if columns_of(row) != before:
            row.save()
            self.note(str(row._meta.model_name), before, columns_of(row))

    def remove(self, row: Model) -> None:
        self.note(str(row._meta.model_name), columns_of(row), None)
        type(row)._default_manager.filter(pk=row.pk).delete()

    def note(self, table: str, before: Columns | None, after: Columns | None) -> None:
        self.steps.append({"table": table, "before": before, "after": after})

    def close(self) -> None:
        if not self.steps:
            return
        self._settle_terms()
        states = {step["after"]["id"] for step in self._steps("concept") if step["after"]}
        index_identifiers(Concept.objects.filter(pk__in=states).values_list("pk", "statements"))
        if self.checks_relations:
            rules.check_relations(self._new_relations(), self.access)
        for some in batches(self._edited_concepts()):
            Concept.objects.filter(pk__in=some).update(version=F("version") + 1)
        change = self.change
        if concept := Concept.objects.filter(pk=change.concept_id or 0).first():
            change.label = concept.label
        change.steps = self.steps
        change.save()
        ChangedConcept.objects.bulk_create(
            ChangedConcept(change=change, concept_id=key)
            for key in set().union(*map(concepts_in, self.steps))
        )

    def _steps(self, table: str) -> list[dict[str, Any]]:
        return [step for step in self.steps if step["table"] == table]

    def _settle_terms(self) -> None:
        steps = self._steps("term")
        changed = {step["after"]["id"] for step in steps if step["after"]}
        had_preferred = {
            step["before"]["concept_id"]
            for step in steps
            if step["before"] and step["before"]["kind"] == TermKind.PREFERRED
        }
        for concept in Concept.objects.filter(pk__in=set().union(*map(concepts_in, steps))):
            terms = list(concept.terms.order_by("pk"))
            if self.checks_terms:
                rules.check_terms(terms, changed)
                has_preferred = any(term.kind == TermKind.PREFERRED for term in terms)
                if not terms or (concept.pk in had_preferred and not has_preferred):
                    raise InputError(_("A concept needs a preferred term."))
            label = display_label((term.text, term.language, term.kind) for term in terms)
            Concept.objects.filter(pk=concept.pk).update(label=label or concept.label)

    def _new_relations(self) -> list[Relation]:
        last = {(step["after"] or step["before"])["id"]: step for step in self._steps("relation")}
        return [Relation(**step["after"]) for step in last.values() if step["after"]]

    def _edited_concepts(self) -> set[int]:
        """Those whose form is now out of date. Gaining a narrower concept does not do that."""
        edited: set[int] = set()
        for step in self.steps:
            state = step["after"] or step["before"]
            if step["table"] == "relation" and state["kind"] == RelationKind.BROADER:
                edited.add(state["source_id"])
            else:
                edited |= concepts_in(step)
        if self.change.action == Action.CREATE:
            edited.discard(self.change.concept_id)
        return edited

    def _stale_message(self, concept: Concept) -> str:
        last = visible_changes(self.access).filter(subjects__concept=concept).first()
        if last is None or not last.author_name:
            return _("“%s” has changed since you read it. Nothing was saved.") % concept.label
        return _(
            "“%(label)s” has changed since you read it: %(author)s last saved it on %(time)s. "
            "Nothing was saved."
        ) % {
            "label": concept.label,
            "author": last.author_name,
            "time": formats.date_format(timezone.localtime(last.made_at), "DATETIME_FORMAT"),
        }


@contextmanager
def recording(user: User | None, action: Action) -> Iterator[Journal]:
    """All or nothing. If any row changed, `journal.change` is saved at the end."""
    with writing():
        journal = Journal(user, action)
        yield journal
        journal.close()
