"""Finds the collection or document that someone names, by its name or its key."""

from typing import TypeVar

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from core.errors import InputError, NotFoundError
from documents.access.rules import Access
from documents.models import Collection, Document

M = TypeVar("M", bound=Model)


def find_collection(access: Access, name: str) -> Collection:
    for collection in named(access.collections(), name):
        return collection
    raise NotFoundError(_("There is no collection “%s”.") % name)


def find_document(access: Access, name: str, collection: str | None = None) -> Document:
    documents = access.documents()
    if collection is not None:
        documents = documents.filter(collection=find_collection(access, collection))
    found = named(documents, name)
    if not found:
        raise NotFoundError(_("There is no document “%s”.") % name)
    if len(found) > 1:
        message = _("Several collections have a document “%s”. Name the collection too.")
        raise InputError(message % name)
    return found[0]


def named(things: QuerySet[M], name: str) -> list[M]:
    # The key comes first, because our own links carry keys.
    if name.isascii() and name.isdigit() and len(name) < 19:
        found = list(things.filter(pk=int(name)))
        if found:
            return found
    return list(things.filter(name=name)[:2]) if name.isprintable() else []
