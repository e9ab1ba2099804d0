"""Works through the queue, oldest first.

One process at a time has the turn. So an upload that is marked as running when the turn is free
has lost its process, and starts again: what it had stored is then found unchanged.
"""

import logging
import threading
import time
from typing import Any

from django.conf import settings
from django.db import DatabaseError, Error, connections, transaction
from django.utils import translation
from django.utils.translation import gettext as _

from core import limits
from core.database import sole_turn
from core.errors import InputError
from documents.importer import ImportReport
from documents.models import Upload, UploadState
from documents.uploads.importer import import_files
from documents.uploads.queue import stored_files, unfinished

PAUSE_SECONDS = 1

logger = logging.getLogger(__name__)
_work_may_wait = threading.Event()
_has_thread = threading.Lock()


def wake() -> None:
    """Has a thread of this process empty the queue, unless that is left to `run_uploads`."""
    if settings.DODI_RUN_UPLOADS:
        _work_may_wait.set()
        if _has_thread.acquire(blocking=False):
            threading.Thread(target=_work_in_thread, name="uploads", daemon=True).start()


def _work_in_thread() -> None:
    try:
        while _work_may_wait.is_set():
            _work_may_wait.clear()
            empty_queue()
    finally:
        connections.close_all()
        _has_thread.release()
    if _work_may_wait.is_set():
        wake()


def empty_queue() -> None:
    """Returns when nothing is unfinished. It stands by while another process has the turn."""
    pause = PAUSE_SECONDS
    while True:
        try:
            if not unfinished().exists():
                return
            if run_next():
                continue
            pause = PAUSE_SECONDS
        except Error as error:
            logger.warning("Uploads wait for the database: %s", error)
            connections.close_all()
            pause = min(2 * pause, 30)
        time.sleep(pause)


def run_next() -> bool:
    """Whether it brought an upload to its end."""
    with sole_turn("uploads") as has_turn:
        upload = unfinished().first() if has_turn else None
        if upload is None:
            return False
        with translation.override(upload.language):
            return _attempt(upload)


def _attempt(upload: Upload) -> bool:
    if upload.attempts >= limits.UPLOAD_ATTEMPTS:
        advice = _(
            "The import was interrupted each time it was tried. The documents that it stored are "
            "whole. Upload the files again to import the rest."
        )
        _finish(upload, state=UploadState.FAILED, detail=f"{advice} {upload.detail}".strip())
        return True
    _update(upload, state=UploadState.RUNNING, attempts=upload.attempts + 1, percent=0)
    upload.attempts += 1
    try:
        report = _import(upload)
        _finish(upload, state=UploadState.DONE, percent=100, detail="", report=report.to_json())
    except InputError as error:
        _finish(upload, state=UploadState.FAILED, detail=str(error))
    except Exception as error:
        logger.exception("Upload %d was interrupted", upload.pk)
        _update(upload, state=UploadState.WAITING, detail=_explain(error))
        return False
    logger.info("Upload %d has ended", upload.pk)
    return True


def _import(upload: Upload) -> ImportReport:
    def progress(done: int, total: int) -> None:
        _update(upload, percent=100 * done // max(total, 1))

    return import_files(upload.owner, stored_files(upload), upload.kind, upload.options, progress)


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}."
    if isinstance(error, DatabaseError):
        return _("The database was busy, full or out of reach.")
    return _("Something went wrong. The server’s log has the details.")


def _update(upload: Upload, **fields: Any) -> int:
    """Does nothing if another process took over while this one had lost the database."""
    return Upload.objects.filter(pk=upload.pk, attempts=upload.attempts).update(**fields)


def _finish(upload: Upload, **fields: Any) -> None:
    with transaction.atomic():
        if _update(upload, **fields):
            upload.chunks.all().delete()
