"""Undoing any change, not only the last. An undo is a change too, so it can be undone."""

from typing import Any

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Model, Q
from django.utils.translation import gettext as _

from core.errors import InputError, NotFoundError
from documents.models import OutlineNode
from thesaurus.concepts.visibility import visible_changes
from thesaurus.curation.journal import TABLES, Columns, Journal, columns_of, recording
from thesaurus.curation.nodes import write_dummy_name
from thesaurus.curation.thesauri import delete_thesaurus, settings_of, write_settings
from thesaurus.models import Action, Change, Concept, NodeLink, Relation

# These follow from other columns and rows, or are not the curator's.
_NOT_COMPARED = {"label", "version", "key", "stem_key", "is_local"}
MAKES_THESAURUS = (Action.NEW_THESAURUS, Action.IMPORT, Action.DERIVE)


def may_undo(user: User, change: Change) -> bool:
    if change.action in MAKES_THESAURUS:
        # That deletes the thesaurus for good, so a curator can take back only their own.
        is_own = change.author_id == user.pk and user.has_perm("thesaurus.add_thesaurus")
        return is_own or user.has_perm("thesaurus.delete_thesaurus")
    if any(step["table"] == "settings" for step in change.steps):
        return user.has_perm("thesaurus.change_thesaurus")
    return user.has_perm("thesaurus.change_concept")


def can_undo(change: Change) -> bool:
    return change.action != Action.NEW_EDITION and not hasattr(change, "undone_by")


def undo(user: User | None, change: Change) -> None:
    """Refuses, and changes nothing, if later work stands on it."""
    with recording(user, Action.UNDO) as journal:
        found = visible_changes(journal.access).filter(pk=change.pk).first()
        if found is None:
            raise NotFoundError(_("There is no such change."))
        if found.action == Action.NEW_EDITION:
            raise InputError(_("To take back a new edition, import the earlier file again."))
        if not can_undo(found):
            raise InputError(_("This change has been undone already."))
        if found.action in MAKES_THESAURUS:
            _undo_thesaurus(user, found)
        else:
            _undo_steps(journal, found)


def _undo_thesaurus(user: User | None, change: Change) -> None:
    thesaurus = change.thesaurus
    assert thesaurus is not None
    # What was undone, and what undid it, cancel out.
    later = list(thesaurus.changes.filter(pk__gt=change.pk).values_list("pk", "undoes"))
    cancelled: set[int | None] = set()
    for key, undone in later:
        if undone and key not in cancelled:
            cancelled |= {key, undone}
    if any(key not in cancelled for key, _undone in later):
        raise _conflict()
    delete_thesaurus(user, thesaurus)


def _undo_steps(journal: Journal, change: Change) -> None:
    for name in ("thesaurus_id", "concept_id", "node_id", "label", "from_outline"):
        setattr(journal.change, name, getattr(change, name))
    journal.change.undoes = change
    later = Change.objects.filter(pk__gt=change.pk, thesaurus=change.thesaurus)
    journal.checks_relations = later.exists()
    journal.checks_terms = later.filter(
        Q(subjects__concept__in=change.subjects.values("concept")) | Q(action=Action.NEW_EDITION)
    ).exists()
    try:
        with transaction.atomic():
            for step in reversed(change.steps):
                _take_back(journal, step)
    except IntegrityError:
        raise _conflict() from None
    if not journal.steps:
        raise InputError(_("Nothing of this change is left to undo."))


def _take_back(journal: Journal, step: dict[str, Any]) -> None:
    before, after = step["before"], step["after"]
    if step["table"] == "dummy":
        _take_back_name(journal, before, after)
        return
    if step["table"] == "settings":
        _take_back_settings(journal, before, after)
        return
    model = TABLES[step["table"]]
    if after is None:
        # A link goes with its node.
        if model is not NodeLink or OutlineNode.objects.filter(pk=before["node_id"]).exists():
            _require_concepts(before)
            journal.add(model(**before))
        return
    row = model._default_manager.filter(pk=after["id"]).first()
    if row is None and model is NodeLink:
        return
    changed = [name for name in after if before is None or before[name] != after[name]]
    now = columns_of(row) if row else None
    if now is None or any(now[name] != after[name] for name in set(changed) - _NOT_COMPARED):
        raise _conflict()
    assert row is not None
    if before is None:
        if _has_dependents(row):
            raise _conflict()
        journal.remove(row)
    else:
        values = {name: before[name] for name in changed}
        _require_concepts(values)
        journal.update(row, **values)


def _take_back_name(journal: Journal, before: Columns, after: Columns) -> None:
    node = journal.access.nodes().filter(pk=after["id"]).first()
    if node is None or node.label != after["label"]:
        raise _conflict()
    write_dummy_name(journal, node, before["label"] if before["is_renamed"] else "")


def _take_back_settings(journal: Journal, before: Columns, after: Columns) -> None:
    thesaurus = journal.change.thesaurus
    assert thesaurus is not None
    now, changed = settings_of(thesaurus), [name for name in after if before[name] != after[name]]
    if any(now[name] != after[name] for name in changed):
        raise _conflict()
    write_settings(journal, thesaurus, {name: before[name] for name in changed})


def _require_concepts(values: Columns) -> None:
    names = ("concept_id", "source_id", "target_id", "replaced_by_id")
    keys = {values[name] for name in names if values.get(name)}
    if Concept.objects.filter(pk__in=keys).count() < len(keys):
        raise _conflict()


def _has_dependents(row: Model) -> bool:
    if not isinstance(row, Concept):
        return False
    relations = Relation.objects.filter(Q(source=row) | Q(target=row))
    return any(rows.exists() for rows in (row.terms, row.notes, row.links, row.replaces, relations))


def _conflict() -> InputError:
    return InputError(_("Later changes build on this one. Undo those first."))
