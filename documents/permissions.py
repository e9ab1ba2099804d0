"""Who may change what. A write needs a permission, and sight of the whole collection."""

from typing import Any

from django.utils.translation import gettext as _

from documents.access import WHOLE, Access
from documents.errors import ForbiddenError
from documents.importing.report import ImportOptions
from documents.models import Collection, Document


def require_permission(user: Any, permission: str) -> None:
    if not user.has_perm(permission):
        raise ForbiddenError(_("Your account lacks the permission for this."))


def writable_document(user: Any, key: int, permission: str = "change_document") -> Document:
    require_permission(user, f"documents.{permission}")
    access = Access.for_user(user)
    document = access.document(key)
    access.require_whole(document)
    return document


def check_import(user: Any, options: ImportOptions) -> None:
    require_permission(user, "documents.add_document")
    collection = Collection.objects.filter(name=options.collection).first()
    if collection is None:
        return
    if Access.for_user(user).rules(collection.pk) != WHOLE:
        raise ForbiddenError(_("This needs access to the whole collection."))
    if options.private and collection.is_public:
        require_permission(user, "documents.change_collection")
