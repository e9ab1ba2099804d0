"""A server's thread, which embeds new and changed text soon after it is stored."""

import logging
import threading
import time

from django.conf import settings
from django.core.signals import request_started
from django.db import Error, connections

from core.processes.extras import has_extra
from search.meaning.embedder import embed_pending
from search.storage.embeddings import read_model
from search.storage.shards import read_shards

PAUSE_SECONDS = 3
PAUSE_AFTER_FAILURE = 60

logger = logging.getLogger(__name__)
_has_thread = threading.Lock()


def keep_vectors_current() -> None:
    """The thread starts with the first request, since it would not survive a server's fork."""
    if settings.DODI_RUN_UPLOADS and has_extra("meaning"):
        request_started.connect(_start)


def catch_up(seen: object) -> object:
    """Does nothing while the store is in the state that the last call returned."""
    model = read_model()
    state = model and (model._replace(progress=0), read_shards())
    if state and state != seen:
        embed_pending()
    return state


def _start(**_request: object) -> None:
    if _has_thread.acquire(blocking=False):
        threading.Thread(target=_watch, name="embedding", daemon=True).start()


def _watch() -> None:
    seen = None
    while True:
        time.sleep(PAUSE_SECONDS)
        try:
            seen = catch_up(seen)
        except Error as error:
            if seen:
                logger.warning("Embedding waits for the database: %s", error)
        except Exception:
            logger.exception("Embedding failed. New text is still found by its words.")
            time.sleep(PAUSE_AFTER_FAILURE)
        finally:
            connections.close_all()
