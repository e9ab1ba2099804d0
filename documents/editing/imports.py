"""Undoes an import, or the undo of one, by reading the version that it replaced."""

import base64
import json
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from core.arrays import Ints, joined
from core.errors import InputError
from core.packing import unpack_text
from core.processes.scratch import scratch_folder
from documents.editing.editor import editing
from documents.editing.undoable import find_undoable, require_as_left
from documents.importer.batch import PreparedBatch
from documents.importer.former_version import FormerVersion, digest_of, former_rows
from documents.importer.images import bring_back_images
from documents.importer.reanalysis import own_xml_task, prepare_one
from documents.importer.writer import store_version
from documents.models import Attachment, Document, Edit, Operation, Partition
from documents.outline.remains import Remains
from documents.profiles.profile import Profile
from documents.revisions.differences import ADDED, REMOVED
from documents.storage.languages import language_of
from documents.storage.partition import DecodedPartition
from documents.storage.row_packs import insert_unpacked


def undo_import(
    document: Document, key: int, user: Any, if_match: str | None, widen_access: bool
) -> Edit:
    document.refresh_from_db()
    edit = find_undoable(document, key, user)
    reversal = json.loads(unpack_text(edit.reversal))
    profile = document.profile
    # A profile that was chosen after the import stays.
    had_its_profile = profile == reversal["left"]["profile"]
    with scratch_folder() as folder:
        former_profile = Profile.from_json(reversal["profile"] if had_its_profile else profile)
        batch = _prepare(document, edit, former_profile, Path(folder))
        with editing(document, user, if_match, widen_access) as editor:
            current = editor.document
            find_undoable(current, key, user)
            require_as_left(current.profile == profile)
            require_as_left(digest_of(current) == reversal["left"]["digest"])
            entry = {"author": editor.author, "summary": edit.summary, "undoes": edit}
            former = FormerVersion(current, operation=Operation.UNDO, **entry)
            for name, value in reversal["document"].items():
                setattr(current, name, value)
            if had_its_profile:
                current.has_chosen_profile = reversal["has_chosen_profile"]
            current.attachments.all().delete()
            for rows in former_rows(edit, Attachment):
                insert_unpacked(Attachment, rows)
            bring_back_images(edit, former.edit)
            remains = store_version(
                editor.store, batch, current, Remains.from_json(reversal["remains"])
            )
            return former.finish(remains, _reversed(edit.differences))


def _prepare(document: Document, edit: Edit, profile: Profile, folder: Path) -> PreparedBatch:
    path, language = folder / "former.xml", ""
    ids: list[Ints] = []
    with path.open("w", encoding="utf-8", newline="") as file:
        for row in (row for rows in former_rows(edit, Partition) for row in rows):
            partition = DecodedPartition.unpack(*map(base64.b64decode, (row["arrays"], row["xml"])))
            file.write(partition.xml)
            if not ids:
                language = language_of(partition.flags.item(0))
            ids.append(partition.ids)
    if not ids:
        raise InputError(_("The document's history has no such edit."))
    return prepare_one(own_xml_task(document, path, joined(ids), profile, language))


def _reversed(differences: Any) -> dict[str, Any]:
    opposite = {ADDED: REMOVED, REMOVED: ADDED}
    return {
        "counts": {opposite.get(name, name): n for name, n in differences["counts"].items()},
        "listed": [
            [opposite.get(change, change), tag, element, after, before]
            for change, tag, element, before, after in differences["listed"]
        ],
        "displaced_edits": 0,
    }
