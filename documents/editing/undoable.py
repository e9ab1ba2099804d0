"""Whether an edit can still be undone."""

from typing import Any

from django.utils.translation import gettext as _

from core.errors import InputError, NotFoundError
from documents.access.rules import MAX_KEY, Access
from documents.models import Document, Edit


class ConflictError(InputError):
    status = 409


def find_undoable(document: Document, key: int, user: Any) -> Edit:
    edits = Access.for_user(user).edits(document) if user else document.edits
    edit = edits.filter(pk=key).first() if 0 <= key <= MAX_KEY else None
    if edit is None:
        raise NotFoundError(_("The document's history has no such edit."))
    if Edit.objects.filter(undoes=edit).exists():
        raise ConflictError(_("This edit has already been undone."))
    if edit.pk < document.first_undoable:
        raise ConflictError(_("The document has been imported again since this edit."))
    return edit


def require_as_left(is_as_left: bool) -> None:
    if not is_as_left:
        raise ConflictError(_("A later edit changed the same part. Undo that one first."))
