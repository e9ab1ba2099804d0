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
from thesaurus.curation.patches import conflict, replay
from thesaurus.curation.thesauri import delete_thesaurus, settings_of, write_settings
from thesaurus.models import (
    Action,
    Change,
    ChangedConcept,
    Concept,
    Edition,
    NodeLink,
    Patch,
    Relation,
)

# These follow from other columns and rows, or are not the curator's.
_NOT_COMPARED = {"label", "version", "key", "stem_key", "is_local"}
MAKES_THESAURUS = (Action.NEW_THESAURUS, Action.IMPORT, Action.DERIVE)


def may_undo(user: User, change: Change) -> bool:
    if change.action in MAKES_THESAURUS:
        # That deletes the thesaurus for good, so a curator can take back only their own.
        is_own = change.author_id == user.pk and user.has_perm("thesaurus.add_thesaurus")
        return is_own or user.has_perm("thesaurus.delete_thesaurus")
    is_edition = _origin(change)[0].action == Action.NEW_EDITION
    if is_edition or any(step["table"] == "settings" for step in change.steps):
        return user.has_perm("thesaurus.change_thesaurus")
    return user.has_perm("thesaurus.change_concept")


def can_undo(change: Change) -> bool:
    return not _is_unrecorded(change) and not hasattr(change, "undone_by")


def _is_unrecorded(change: Change) -> bool:
    """A store of format 1 did not record what its editions changed."""
    return change.action == Action.NEW_EDITION and not Patch.objects.filter(change=change).exists()


def _origin(change: Change) -> tuple[Change, bool]:
    """The change that a chain of undoing began with, and whether this one leaves it in force."""
    is_in_force = True
    while change.undoes:
        change, is_in_force = change.undoes, not is_in_force
    return change, is_in_force


def undo(user: User | None, change: Change) -> None:
    """Refuses, and changes nothing, if later work stands on it."""
    with recording(user, Action.UNDO) as journal:
        found = visible_changes(journal.access).filter(pk=change.pk).first()
        if found is None:
            raise NotFoundError(_("There is no such change."))
        if _is_unrecorded(found):
            raise InputError(_("To take back this edition, import the earlier file again."))
        if not can_undo(found):
            raise InputError(_("This change has been undone already."))
        if found.action in MAKES_THESAURUS:
            _undo_thesaurus(user, found)
            return
        for name in ("thesaurus_id", "concept_id", "node_id", "label", "from_outline"):
            setattr(journal.change, name, getattr(found, name))
        journal.change.undoes = found
        origin, is_in_force = _origin(found)
        if patch := Patch.objects.filter(change=origin).defer("differences").first():
            _undo_patch(journal, found, patch, is_in_force)
        else:
            _undo_steps(journal, found)


def _undo_patch(journal: Journal, change: Change, patch: Patch, is_in_force: bool) -> None:
    editions = Edition.objects.filter(thesaurus=change.thesaurus_id).defer("concepts")
    if edition := editions.filter(change=patch.pk).first():
        # Each edition was merged against the one before, so they come and go in their order.
        last = editions.filter(is_undone=False).order_by("pk").values_list("pk", flat=True).last()
        if last != (edition.pk if is_in_force else edition.follows_id):
            raise conflict()
        editions.filter(pk=edition.pk).update(is_undone=is_in_force)
    patcher = replay(bytes(patch.rows), backwards=is_in_force)
    if later := _standing_after(change):
        subjects = ChangedConcept.objects.filter(change__gt=change.pk).values_list(
            "change", "concept"
        )
        patcher.check(journal.access, {concept for key, concept in subjects if key in later})
    journal.change.save()
    patcher.settle(journal.change)


def _standing_after(change: Change) -> set[int]:
    """The later changes to its thesaurus. What was undone, and what undid it, cancel out."""
    later = Change.objects.filter(pk__gt=change.pk, thesaurus=change.thesaurus_id)
    standing: set[int] = set()
    for key, undone in later.order_by("pk").values_list("pk", "undoes"):
        standing ^= {undone if undone in standing else key}
    return standing


def _undo_thesaurus(user: User | None, change: Change) -> None:
    thesaurus = change.thesaurus
    assert thesaurus is not None
    if _standing_after(change):
        raise conflict()
    delete_thesaurus(user, thesaurus)


def _undo_steps(journal: Journal, change: Change) -> None:
    later = Change.objects.filter(pk__in=_standing_after(change))
    journal.checks_relations = later.exists()
    journal.checks_terms = later.filter(
        Q(subjects__concept__in=change.subjects.values("concept")) | Q(action=Action.NEW_EDITION)
    ).exists()
    try:
        with transaction.atomic():
            for step in reversed(change.steps):
                _take_back(journal, step)
    except IntegrityError:
        raise conflict() from None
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
        raise conflict()
    assert row is not None
    if before is None:
        if _has_dependents(row):
            raise conflict()
        journal.remove(row)
    else:
        values = {name: before[name] for name in changed}
        _require_concepts(values)
        journal.update(row, **values)


def _take_back_name(journal: Journal, before: Columns, after: Columns) -> None:
    node = journal.access.nodes().filter(pk=after["id"]).first()
    if node is None or node.label != after["label"]:
        raise conflict()
    write_dummy_name(journal, node, before["label"] if before["is_renamed"] else "")


def _take_back_settings(journal: Journal, before: Columns, after: Columns) -> None:
    thesaurus = journal.change.thesaurus
    assert thesaurus is not None
    now, changed = settings_of(thesaurus), [name for name in after if before[name] != after[name]]
    if any(now[name] != after[name] for name in changed):
        raise conflict()
    write_settings(journal, thesaurus, {name: before[name] for name in changed})


def _require_concepts(values: Columns) -> None:
    names = ("concept_id", "source_id", "target_id", "replaced_by_id")
    keys = {values[name] for name in names if values.get(name)}
    if Concept.objects.filter(pk__in=keys).count() < len(keys):
        raise conflict()


def _has_dependents(row: Model) -> bool:
    if not isinstance(row, Concept):
        return False
    relations = Relation.objects.filter(Q(source=row) | Q(target=row))
    return any(rows.exists() for rows in (row.terms, row.notes, row.links, row.replaces, relations))
