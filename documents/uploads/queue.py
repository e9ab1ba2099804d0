"""Uploads wait in the database, bytes and all, so that any process can take them up."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from core import limits
from core.errors import NotFoundError
from documents.access.rules import MAX_KEY, Access
from documents.models import Upload, UploadChunk, UploadState
from documents.uploads.importer import allowed_options

CHUNK_BYTES = limits.MB


def enqueue(user: Any, files: Sequence[UploadedFile], kind: str, given: dict[str, Any]) -> Upload:
    allowed_options(user, given)
    with transaction.atomic():
        upload = Upload.objects.create(
            owner=user,
            names=[file.name for file in files],
            kind=kind,
            options=given,
            language=translation.get_language() or "en",
        )
        for number, file in enumerate(files):
            while content := file.read(CHUNK_BYTES):
                UploadChunk.objects.create(upload=upload, file=number, content=content)
    return upload


def unfinished() -> QuerySet[Upload]:
    states = [UploadState.WAITING, UploadState.RUNNING]
    return Upload.objects.filter(state__in=states).order_by("pk")


def visible_uploads(user: Any) -> QuerySet[Upload]:
    """A report names files and quotes from them."""
    if Access.for_user(user).is_unlimited:
        return Upload.objects.all()
    return Upload.objects.filter(owner=user) if user.is_authenticated else Upload.objects.none()


def find_upload(user: Any, key: int) -> Upload:
    found = visible_uploads(user).filter(pk=key).first() if 0 <= key <= MAX_KEY else None
    if found is None:
        raise NotFoundError(_("There is no such upload."))
    return found


def stored_files(upload: Upload) -> list[UploadedFile]:
    return [_StoredFile(upload, number) for number in range(len(upload.names))]


class _StoredFile(UploadedFile):
    def __init__(self, upload: Upload, number: int) -> None:
        super().__init__(name=upload.names[number])
        self._chunks = upload.chunks.filter(file=number).order_by("pk")

    def chunks(self, chunk_size: int | None = None) -> Iterator[bytes]:
        for key in list(self._chunks.values_list("pk", flat=True)):
            yield bytes(self._chunks.get(pk=key).content)
