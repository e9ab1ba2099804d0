"""Putting things in the trash, listing them, restoring them and purging them."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from core.errors import InputError, NotFoundError
from documents.access.rules import MAX_KEY, Access
from documents.models import Collection, TrashItem, TrashKind, TrashPack
from documents.models.trash import TRASH_DAYS
from documents.storage.transactions import writing
from documents.trash.rows import keep_rows

PERMISSIONS = {
    TrashKind.DOCUMENT: "documents.delete_document",
    TrashKind.THESAURUS: "thesaurus.delete_thesaurus",
}
# By kind: what puts an item back under a name. Each app enters its own at start-up.
restorers: dict[str, Callable[[TrashItem, str], Any]] = {}
# Each erases what was derived from these documents and is not among their own rows.
forgetters: list[Callable[[set[int]], None]] = []


class NameTakenError(InputError):
    status = 409

    def __init__(self, name: str) -> None:
        cause = _("“%s” is in use again. Delete that one first, or restore under another name.")
        super().__init__(cause % name)


def put_in_trash(
    kind: TrashKind, thing: Model, name: str, author: str, collection: Collection | None = None
) -> None:
    """Call it inside the `writing` that then deletes the thing."""
    purge_expired()
    item = TrashItem.objects.create(
        kind=kind, key=thing.pk, name=name, collection=collection, author=author
    )
    keep_rows(item, thing)


def visible_items(user: Any) -> QuerySet[TrashItem]:
    """Of the kinds that the user may delete: their own, or all if they may read everything.

    None is the command line.
    """
    items = TrashItem.objects.filter(deleted_at__gt=_oldest()).select_related("collection")
    if user is None:
        return items
    items = items.filter(kind__in=[k for k, right in PERMISSIONS.items() if user.has_perm(right)])
    if (access := Access.for_user(user)).is_unlimited:
        return items
    is_reachable = Q(collection__in=access.whole_collections()) | Q(kind=TrashKind.THESAURUS)
    return items.filter(is_reachable, author=user.get_username())


def find_item(user: Any, key: int) -> TrashItem:
    if item := visible_items(user).filter(pk=min(key, MAX_KEY)).first():
        return item
    raise _no_such_item()


def _no_such_item() -> NotFoundError:
    return NotFoundError(_("The trash holds no such item."))


def describe_item(item: TrashItem) -> dict[str, Any]:
    return {
        "id": item.pk,
        "kind": item.kind,
        "name": item.name,
        "collection": item.collection and item.collection.name,
        "former_id": item.key,
        "author": item.author,
        "deleted_at": item.deleted_at,
        "expires_at": item.expires_at,
    }


def restore_item(item: TrashItem, name: str = "") -> Any:
    """Returns the document or thesaurus, with the id that it had."""
    with writing():
        items = TrashItem.objects.filter(pk=item.pk)
        if not items.exists():
            raise _no_such_item()
        restored = restorers[item.kind](item, name or item.name)
        _delete_items(items)
    return restored


def purge_items(items: QuerySet[TrashItem]) -> int:
    with writing():
        forget_documents(set(items.filter(kind=TrashKind.DOCUMENT).values_list("key", flat=True)))
        return _delete_items(items)


def forget_documents(keys: set[int]) -> None:
    """Call it inside the `writing` that purges them."""
    for forget in forgetters if keys else ():
        forget(keys)


def _delete_items(items: QuerySet[TrashItem]) -> int:
    keys = items.order_by().values("pk")
    TrashPack.objects.filter(item__in=keys).delete()
    return TrashItem.objects.filter(pk__in=keys).delete()[1].get(TrashItem._meta.label, 0)


def purge_expired() -> None:
    if (expired := TrashItem.objects.filter(deleted_at__lte=_oldest())).exists():
        purge_items(expired)


def _oldest() -> Any:
    return timezone.now() - timedelta(days=TRASH_DAYS)
