"""Stores the images that imported documents refer to.

An unchanged document is looked at too, so importing a folder again brings images that were added.
An image that is no longer referred to is kept, since an undo may refer to it again.
"""

import hashlib
import os
import posixpath
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files.archives import blaming
from core.files.sources import Source
from documents.access.references import read_references
from documents.importer.former_version import former_rows, keep_former
from documents.importer.image_files import ImageFiles, looks_like_image
from documents.importer.renditions import make_renditions
from documents.importer.report import FileResult, Outcome
from documents.models import Document, Edit, Image
from documents.storage.row_packs import insert_unpacked
from documents.storage.transactions import writing

_NAMED_IN_WARNING = 3


def import_images(
    sources: Sequence[Source], results: list[FileResult], may_change: bool
) -> set[str]:
    """Returns the names, within the import, of the files that it took."""
    taken = set()
    by_name, files_in = {source.name: source for source in sources}, cache(ImageFiles)
    for result in results:
        source = by_name.get(result.name)
        if source and result.document and (may_change or result.outcome == Outcome.IMPORTED):
            files = files_in(source.root)
            if files.may_have_any:
                names = _import(result, (source.folder or source.path.parent).resolve(), files)
                folder = posixpath.dirname(source.name)
                taken |= {posixpath.normpath(posixpath.join(folder, name)) for name in names}
    return taken


def _import(result: FileResult, folder: Path, files: ImageFiles) -> list[str]:
    document = Document.objects.filter(pk=result.document or 0).first()
    if document is None:
        return []
    rows = document.images.defer("content", "converted", "thumbnail")
    stored = {image.name: image for image in rows}
    known = {reference for image in stored.values() for reference in image.references}
    found, missing = defaultdict(list), []
    for reference in read_references(document).images:
        if path := files.find(reference, folder):
            found[path].append(reference)
        elif looks_like_image(reference) and reference not in known:
            missing.append(reference)
    for path, references in found.items():
        name = _name(path, folder)
        try:
            with blaming(name):
                _store(document, name, references, _read(path), stored.get(name), result.edit)
            result.images += 1
        except InputError as error:
            result.warnings.append(_("An image was left out: %s") % error)
    if missing:
        names = ", ".join(missing[:_NAMED_IN_WARNING])
        message = _("Images that are not in the import (%(count)d): %(names)s")
        result.warnings.append(message % {"count": len(missing), "names": names})
    return [os.path.relpath(path, folder) for path in found]


def _name(path: Path, folder: Path) -> str:
    """A browser would take `..` out of an address."""
    parts = Path(os.path.relpath(path, folder)).parts
    return "/".join(
        "~" if one == ".." else os.fsencode(one).decode(errors="replace") for one in parts
    )


def _read(path: Path) -> bytes:
    if path.stat().st_size > limits.IMAGE_BYTES:
        cause = _("The file is larger than the limit of %d MB.")
        raise LimitError(cause % (limits.IMAGE_BYTES // limits.MB))
    return path.read_bytes()


def _store(
    document: Document,
    name: str,
    references: list[str],
    content: bytes,
    old: Image | None,
    edit: int | None,
) -> None:
    """`edit` is the import's entry in the history, if the XML changed too."""
    checksum = hashlib.sha256(content).hexdigest()
    references = sorted({*references, *(old.references if old else ())})
    if old and (old.checksum, old.references) == (checksum, references):
        return
    facts = {"references": references, "checksum": checksum, **make_renditions(content)._asdict()}
    with writing():
        entry = document.edits.filter(pk=edit).first() if edit else None
        if entry and old and old.checksum != checksum:
            keep_former(entry, document.images.filter(name=name))
        document.images.filter(name=name).delete()
        document.images.create(name=name, content=content, **facts)


def bring_back_images(undone: Edit, undo: Edit) -> None:
    """Those that an import replaced. The undo keeps the ones that give way, for its own undo."""
    for rows in former_rows(undone, Image):
        current = Image.objects.filter(document=undo.document, name__in=[r["name"] for r in rows])
        keep_former(undo, current)
        current.delete()
        insert_unpacked(Image, rows)
