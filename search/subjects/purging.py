"""A model holds words of the documents that it learnt from, so a purge of one takes it along."""

import json
from collections.abc import Iterable

from documents.models import Document, TrashItem, TrashKind, TrashPack
from documents.storage.row_packs import unpack_rows
from search.models import SubjectModel


def forget_models(documents: set[int]) -> None:
    for key, sources in list(SubjectModel.objects.values_list("pk", "sources")):
        if not documents.isdisjoint(dict(sources)):
            SubjectModel.objects.filter(pk=key).delete()
    # The model of a thesaurus in the trash would come back with it.
    packs = TrashPack.objects.filter(model=SubjectModel._meta.label)
    for key in list(packs.values_list("pk", flat=True)):
        [row] = unpack_rows(packs.get(pk=key).content)
        if not documents.isdisjoint(dict(json.loads(row["sources"]))):
            packs.filter(pk=key).delete()


def is_any_purged(documents: Iterable[int]) -> bool:
    trashed = TrashItem.objects.filter(kind=TrashKind.DOCUMENT).values_list("key", flat=True)
    return bool(set(documents).difference(Document.objects.values_list("pk", flat=True), trashed))
