"""What makes a second import an edit: its entry in the history, its grants and its warnings."""

from collections import Counter
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core.database import batches
from documents.importer.former_version import FormerVersion
from documents.importer.report import ImportOptions
from documents.models import Document, Grant, Operation, OutlineNode
from documents.outline.remains import Link, Remains
from documents.revisions.comparison import SAME_STATED_ID, SAME_WORDING, SAME_XML, Comparison
from documents.revisions.differences import ADDED, MOVED
from documents.revisions.widening import Sight

_GRANTED = Grant.subtrees.through


class Granted(NamedTuple):
    """A node at the top of a granted subtree."""

    element: int
    label: str
    code: str
    parent: int | None
    namesakes: int  # In the whole document, itself included.
    twins: int  # Those of them that are its siblings.


class Replacement:
    """Made before the document is changed, and finished after, inside one `writing`."""

    def __init__(self, document: Document, comparison: Comparison, options: ImportOptions) -> None:
        self._document, self._comparison, self._title = document, comparison, document.title
        is_unchecked = options.widen_access or comparison.is_damaged
        self._sight = None if is_unchecked else Sight(document)
        granted = _GRANTED.objects.filter(outlinenode__document=document)
        self._granted = _describe(document, set(granted.values_list("outlinenode", flat=True)))
        self.displaced_edits = _displaced_edits(document, comparison)
        self._former = FormerVersion(
            document, operation=Operation.IMPORT, author=options.author, summary=document.name
        )
        self.edit = self._former.edit
        # A damaged version cannot be gone back to.
        document.first_undoable = self.edit.pk + comparison.is_damaged

    @property
    def facts(self) -> dict[str, Any]:
        """For the report."""
        counts = self._comparison.differences.counts
        return {"edit": self.edit.pk, "displaced_edits": self.displaced_edits, "changes": counts}

    def finish(self, remains: Remains) -> list[str]:
        """Returns the warnings, or raises WideningError."""
        differences = self._comparison.differences
        lost = self._settle_grants(remains)
        if self._sight:
            self._sight.refuse_widening()
        facts = {"counts": differences.counts, "listed": differences.listed}
        self._former.finish(remains, facts | {"displaced_edits": self.displaced_edits})
        return self._warnings(lost)

    def _settle_grants(self, remains: Remains) -> list[str]:
        """Takes grants from nodes that may be look-alikes. Returns the labels that lost theirs."""
        now = _describe(self._document, set(self._granted))
        lost = [key for key, was in self._granted.items() if not self._is_sure(was, now.get(key))]
        for some in batches(lost):
            rows = _GRANTED.objects.filter(outlinenode__in=some)
            links: list[Link] = [(_GRANTED._meta.label, dict(row)) for row in rows.values()]
            remains.links += links
            rows.delete()
        return [self._granted[key].label for key in lost]

    def _is_sure(self, was: Granted, now: Granted | None) -> bool:
        if now is None:
            return False
        has_kept = self._comparison.has_kept
        if now.parent is None and not self._comparison.has_little_in_common:
            return True
        if has_kept(now.element, SAME_STATED_ID) and now.twins <= was.twins:
            return True
        if (now.label, now.code) != (was.label, was.code) or now.twins > was.twins:
            return False
        if now.parent != was.parent:
            return now.namesakes <= was.namesakes and has_kept(now.element, SAME_WORDING)
        return was.twins == 1 or has_kept(now.element, SAME_WORDING)

    def _warnings(self, lost: list[str]) -> list[str]:
        warnings = []
        facts: dict[str, Any] = {"count": self.displaced_edits, "edit": self.edit.pk}
        if self._comparison.is_damaged:
            return [_("The stored XML was damaged, so all ids are new and there is no undo.")]
        if self.displaced_edits:
            message = ngettext(
                "The file displaces %(count)d edit made in Dodi.",
                "The file displaces %(count)d edits made in Dodi.",
                self.displaced_edits,
            )
            warnings.append(message % facts)
        if self._comparison.has_little_in_common:
            message = _("The file has little in common with the document that it replaces, “%s”.")
            warnings.append(message % self._title)
        if warnings:
            remedy = _("To go back, undo the import (edit %(edit)d) in the document's history.")
            warnings[-1] += " " + remedy % facts
        message = _(
            "The grant of “%s” now gives nothing: that part is gone, renamed or doubled."
            " Grant it again if it is still meant."
        )
        return warnings + [message % label for label in lost]


def _describe(document: Document, keys: set[int]) -> dict[int, Granted]:
    real = OutlineNode.objects.filter(tree_id=document.pk, element__isnull=False).order_by()
    columns = ("pk", "element", "label", "code", "real_parent")
    found = [
        row for some in batches(keys) for row in real.filter(pk__in=some).values_list(*columns)
    ]
    twins = Counter(
        pair
        for some in batches({row[2] for row in found})
        for pair in real.filter(label__in=some).values_list("label", "real_parent")
    )
    namesakes = Counter(label for label, _parent in twins.elements())
    return {
        key: Granted(element or 0, label, code, parent, namesakes[label], twins[label, parent])
        for key, element, label, code, parent in found
    }


def _displaced_edits(document: Document, comparison: Comparison) -> int:
    """Of the edits in force, those that the file does not have. Pruned ones count as displaced."""
    since = document.edits.filter(pk__gte=document.first_undoable, differences__isnull=True)
    edits = list(since.order_by("-pk").values_list("pk", "undoes", "operation", "element"))
    undone: set[int | None] = set()
    count = max(document.edit_count - len(edits), 0)
    for key, undoes, operation, element in edits:
        if key in undone:
            continue
        undone.add(undoes)
        if operation in (Operation.REMOVE, Operation.REMOVE_TERM):
            count += bool(comparison.differences.counts.get(ADDED))
        elif operation == Operation.MOVE_TERM:
            count += bool(comparison.differences.counts.get(MOVED))
        elif operation != Operation.UNDO:
            count += not comparison.has_kept(element, SAME_XML)
    return count
