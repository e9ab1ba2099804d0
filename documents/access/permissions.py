"""Who may change what. A write needs a permission, and sight of the whole collection."""

from typing import Any

from django.utils.translation import gettext as _

from core.errors import ForbiddenError
from documents.access.rules import Access
from documents.models import Document


def require_permission(user: Any, permission: str) -> None:
    if not user.has_perm(permission):
        raise ForbiddenError(_("Your account lacks the permission for this."))


def writable_document(user: Any, key: int, permission: str = "change_document") -> Document:
    require_permission(user, f"documents.{permission}")
    access = Access.for_user(user)
    document = access.document(key)
    access.require_whole(document)
    return document
