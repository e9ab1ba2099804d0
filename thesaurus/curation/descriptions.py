"""A change's steps, in words."""

from typing import Any

from django.utils.translation import gettext as _

from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.curation.differences import differences_of, summary
from thesaurus.curation.journal import Columns, concepts_in
from thesaurus.formats.identifiers import identifiers_of
from thesaurus.models import (
    Change,
    IdentifierKind,
    NoteKind,
    Patch,
    RelationKind,
    TermKind,
    Thesaurus,
)

SHOWN_STEPS = 12


def describe(change: Change, access: Access, limit: int = SHOWN_STEPS) -> list[str]:
    """A sentence per step. Steps that mention a concept that is hidden or gone are left out."""
    if not change.steps:
        return _tell_patch(change, access)
    steps = change.steps[: limit * 4]
    keys = set().union(*map(concepts_in, steps))
    labels = dict(visible_concepts(access).filter(pk__in=keys).values_list("pk", "label"))
    if change.concept_id:
        labels.setdefault(change.concept_id, change.label)
    told = (_tell(step, labels, change) for step in steps if concepts_in(step) <= labels.keys())
    sentences = list(dict.fromkeys(filter(None, told)))
    has_more = len(sentences) > limit or len(change.steps) > len(steps)
    return [*sentences[:limit], "…"] if has_more else sentences


def _tell_patch(change: Change, access: Access) -> list[str]:
    if change.concept_id:
        return [str(detail) for each in differences_of(change, access) for detail in each.details]
    counts = Patch.objects.filter(change=change).values_list("counts", flat=True)
    return [sentence for each in counts for sentence in (summary(each), "…")]


def _tell(step: dict[str, Any], labels: dict[int, str], change: Change) -> str:
    before, after = step["before"], step["after"]
    match step["table"]:
        case "concept" if before and after:
            if before["statements"] == after["statements"]:
                return _tell_status(after, labels)
            return _tell_identifiers(before, after)
        case "term" | "note":
            told = _tell_entry(step["table"], before, after)
            concept = (after or before)["concept_id"]
            return told if concept == change.concept_id else f"{labels[concept]}: {told}"
        case "relation":
            return _tell_relation(after or before, labels, is_made=after is not None)
        case "nodelink":
            return _("Linked to an outline node") if after else _("Unlinked from an outline node")
        case "settings":
            changed = [name for name in after if before[name] != after[name]]
            fields: list[Any] = [Thesaurus._meta.get_field(name) for name in changed]
            return _("Changed: %s") % ", ".join(str(field.verbose_name) for field in fields)
        case "dummy":
            return _("Renamed “%(old)s” to “%(new)s”") % {
                "old": before["label"],
                "new": after["label"],
            }
    return ""


def _tell_identifiers(before: Columns, after: Columns) -> str:
    old, new = (list(identifiers_of(state["statements"])) for state in (before, after))
    return "; ".join(
        sentence % f"{IdentifierKind(kind).label} “{value}”"
        for sentence, own, other in ((_("Removed %s"), old, new), (_("Added %s"), new, old))
        for kind, value in own
        if (kind, value) not in other
    )


def _tell_status(state: Columns, labels: dict[int, str]) -> str:
    names = {"concept": labels[state["id"]], "other": labels.get(state["replaced_by_id"])}
    if not state["is_deprecated"]:
        return _("“%(concept)s” is in use") % names
    if names["other"]:
        return _("“%(concept)s” is replaced by “%(other)s”") % names
    return _("“%(concept)s” is deprecated") % names


def _tell_entry(table: str, before: Columns | None, after: Columns | None) -> str:
    def name(state: Columns) -> str:
        kind = (TermKind if table == "term" else NoteKind)(state["kind"]).label
        text = state["text"] if len(state["text"]) <= 80 else state["text"][:79] + "…"
        return f"{kind} “{text}”" + (f" ({state['language']})" if state["language"] else "")

    if before and after and name(before) != name(after):
        return _("Changed %(old)s to %(new)s") % {"old": name(before), "new": name(after)}
    if before and after and before["concept_id"] == after["concept_id"]:
        return _("Edited %s") % name(after)
    return _("Added %s") % name(after) if after else _("Removed %s") % name(before or {})


def _tell_relation(state: Columns, labels: dict[int, str], is_made: bool) -> str:
    ends = [labels[state["source_id"]], labels[state["target_id"]]]
    if state["kind"] == RelationKind.BROADER:
        made, unmade = _("Put “%(one)s” under “%(other)s”"), _("Took “%(one)s” from “%(other)s”")
    else:
        # Both rows of the pair read alike.
        ends.sort()
        made = _("Related “%(one)s” and “%(other)s”")
        unmade = _("“%(one)s” and “%(other)s” are no longer related")
    return (made if is_made else unmade) % {"one": ends[0], "other": ends[1]}
