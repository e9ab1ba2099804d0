"""The version that an import replaces, kept in the history so that the import can be undone."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from django.db.models import Model, QuerySet

from core.packing import decompress, pack_text
from documents.models import Document, Edit
from documents.outline.remains import Remains
from documents.storage.partition import DecodedPartition
from documents.storage.partition_rows import packed_rows
from documents.storage.row_packs import Row, pack_rows, stored_rows

# What the file decides, besides the partitions and attachments.
OF_THE_FILE = ["checksum", "prolog", "epilog", "edit_count", "first_undoable"]


class FormerVersion:
    """Made before the document is changed, and finished after, inside one `writing`."""

    def __init__(self, document: Document, **entry: Any) -> None:
        """`entry` has fields of the history's new entry."""
        self._document = document
        self._facts = {
            "document": {name: getattr(document, name) for name in OF_THE_FILE},
            "profile": document.profile,
            "has_chosen_profile": document.has_chosen_profile,
        }
        self.edit = document.edits.create(version=document.version + 1, element=0, **entry)
        keep_former(self.edit, document.partitions.order_by("position"))
        keep_former(self.edit, document.attachments.all())

    def finish(self, remains: Remains, differences: dict[str, Any]) -> Edit:
        document, edit = self._document, self.edit
        reversal = self._facts | {
            "remains": remains.to_json(),
            "left": {"digest": digest_of(document), "profile": document.profile},
        }
        edit.element = next(packed_rows(document.pk)).unpack().ids.item(0)
        edit.reversal, edit.differences = pack_text(json.dumps(reversal)), differences
        edit.save()
        return edit


def digest_of(document: Document) -> str:
    """Of its XML and its element ids, however they are cut into partitions."""
    xml, ids = hashlib.sha256(), hashlib.sha256()
    for row in packed_rows(document.pk):
        xml.update(decompress(row.xml))
        ids.update(DecodedPartition.unpack(row.arrays).ids.astype("<i4").tobytes())
    return xml.hexdigest() + ids.hexdigest()


def keep_former(edit: Edit, rows: QuerySet) -> None:
    for content in pack_rows(rows):
        edit.packs.create(model=rows.model._meta.label, content=content)


def former_rows(edit: Edit, model: type[Model]) -> Iterator[list[Row]]:
    return stored_rows(edit.packs.all(), model)
