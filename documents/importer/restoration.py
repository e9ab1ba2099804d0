"""Brings a document back from the trash."""

from itertools import count

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.sources import NAME_LENGTH
from core.packing import DAMAGE
from documents.importer.reanalysis import reanalyse
from documents.models import Collection, Document, TrashItem
from documents.trash.rows import put_back
from documents.trash.service import NameTakenError


def restore_document(item: TrashItem, name: str) -> Document:
    """It is analysed afresh, since Dodi may have been upgraded meanwhile."""
    if len(name) > NAME_LENGTH or not (name == item.name or name.isprintable()):
        raise InputError(_("A name has at most %d printable characters.") % NAME_LENGTH)
    collection = item.collection or _new_private_collection()
    if collection.documents.filter(name=name).exists():
        raise NameTakenError(name)
    put_back(item, {Document: {"name": name, "collection_id": collection.pk}})
    document = Document.objects.get(pk=item.key)
    try:
        reanalyse(document)
    except DAMAGE as error:
        cause = _("Its stored XML is damaged. Import it again, or restore a backup.")
        raise InputError(cause, name) from error
    return document


def _new_private_collection() -> Collection:
    """Its own is gone, and with it the knowledge of who may read it."""
    names = (f"restored-{number}" for number in count(1))
    free = next(name for name in names if not Collection.objects.filter(name=name).exists())
    return Collection.objects.create(name=free, is_public=False)
