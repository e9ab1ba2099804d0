"""Finds the edits of format 1 that may quote a restricted part, which that format did not know."""

import json

from core.packing import DAMAGE, unpack_text
from documents.models import Document, Edit
from documents.profiles.restrictions import restricted_flags
from documents.storage.markup import Markup, end_tag
from documents.storage.transactions import writing


def withhold_quoting_edits() -> None:
    """A restricted part that has left a document is in the reversal of the edit that took it."""
    edited = Document.objects.filter(pk__in=Edit.objects.values("document"))
    with writing():
        for document in edited.only("applied_profile", "first_undoable", "last_restricted"):
            if not (test := document.profile.get("restricted")):
                continue
            shown = document.edits.filter(version__gt=document.last_restricted + 1)
            for edit in shown.iterator(20):
                # Nothing is left of the version before an import, so nobody knows what it marked.
                if edit.pk < document.first_undoable or _took_restricted(edit, test):
                    edited.filter(pk=document.pk).update(last_restricted=edit.version - 1)
                    break


def _took_restricted(edit: Edit, test: str) -> bool:
    try:
        steps = json.loads(unpack_text(edit.reversal))["steps"]
        taken = [step["xml"] for step in steps if "xml" in step]
        taken += [step["old"][0] + end_tag(step["old"][0]) for step in steps if "old" in step]
        return any(restricted_flags(test, Markup(xml)).any() for xml in taken)
    except DAMAGE:
        return True
