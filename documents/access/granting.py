"""Checks and stores a grant, for the admin and the command line."""

from collections.abc import Iterable, Sequence

from django.contrib.auth.models import Group
from django.utils.translation import gettext as _

from core.analysis.words import name_key
from core.errors import InputError, NotFoundError
from documents.access.coverage import check_grant_level
from documents.access.levels import Level
from documents.models import Collection, Grant, OutlineNode
from documents.storage.transactions import writing

MOST_LISTED = 10


def check_subtrees(collection: Collection, tops: Iterable[OutlineNode]) -> None:
    documents = set(collection.documents.values_list("pk", flat=True)) if collection.pk else set()
    for node in tops:
        if node.element is None:
            raise InputError(_("“%s” is a dummy. Choose its parent.") % node)
        if node.document_id not in documents:
            raise InputError(_("“%s” is in another collection.") % node)


def add_grant(
    collection: Collection, group: Group | None, level: Level | None, tops: Sequence[OutlineNode]
) -> Grant:
    with writing():
        check_grant_level(collection, level)
        check_subtrees(collection, tops)
        grant = Grant(collection=collection, group=group, subtrees_only=bool(tops))
        grant.down_to = level
        grant.save()
        grant.subtrees.set(tops)
    return grant


def find_subtree(collection: Collection, name: str) -> OutlineNode:
    """By its key, or by a label or code that only one node of the collection has."""
    nodes = OutlineNode.objects.filter(document__collection=collection)
    if name.isascii() and name.isdigit() and len(name) < 19:
        found = list(nodes.filter(pk=int(name)))
    else:
        found = list(nodes.filter(names__key=name_key(name))[:MOST_LISTED])
    if not found:
        cause = _("The collection “%(collection)s” has no outline node “%(name)s”.")
        raise NotFoundError(cause % {"collection": collection, "name": name})
    if len(found) > 1:
        listed = ", ".join(f"{node.pk} ({node.document.name})" for node in found)
        cause = _("Several nodes are called “%(name)s”. Give one's id: %(nodes)s.")
        raise InputError(cause % {"name": name, "nodes": listed})
    return found[0]
