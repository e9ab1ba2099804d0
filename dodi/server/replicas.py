"""Sends a request's reads to a streaming replica, but never to one that is behind.

A request first asks the primary how far its log has got, and uses a replica only if that has
replayed as far. So it sees every change committed before it began, whoever made it and on
whichever machine, and no client needs a cookie or a sticky server.
"""

import logging
import random
import time
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, Error, connection, connections
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from dodi.server.middleware import Handler

CATCH_UP_SECONDS = 0.03
# How long a process leaves alone a replica that has failed, or that was behind.
FAILED_REST_SECONDS = 10
BEHIND_REST_SECONDS = 0.5

logger = logging.getLogger(__name__)
_chosen: ContextVar[str | None] = ContextVar("replica", default=None)
_resting_until: dict[str, float] = {}


def replicas() -> list[str]:
    return [alias for alias in settings.DATABASES if alias != DEFAULT_DB_ALIAS]


class Router:
    def db_for_read(self, model: type, **hints: Any) -> str:
        replica = _chosen.get()
        return replica if replica and not connection.in_atomic_block else DEFAULT_DB_ALIAS

    def db_for_write(self, model: type, **hints: Any) -> str:
        return DEFAULT_DB_ALIAS

    def allow_relation(self, one: object, other: object, **hints: Any) -> bool:
        return True

    def allow_migrate(self, alias: str, app_label: str, **hints: Any) -> bool:
        return alias == DEFAULT_DB_ALIAS


class ReadFromReplica:
    """The innermost middleware, so that it can run a view again when its replica fails."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponseBase:
        replica = _choose() if request.method in ("GET", "HEAD") else None
        if replica is None:
            return self.get_response(request)
        token = _chosen.set(replica)
        try:
            response = self.get_response(request)
        finally:
            _chosen.reset(token)
        if isinstance(response, _Again):
            return self.get_response(request)
        request.read_from = replica
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        replica = _chosen.get()
        if replica is None or not isinstance(error, Error):
            return None
        _give_up_on(replica, error)
        return _Again()


class _Again(HttpResponse):
    pass


def _choose() -> str | None:
    rested = [alias for alias in replicas() if _resting_until.get(alias, 0) <= time.monotonic()]
    if not rested:
        return None
    try:
        position = primary_position()
    except Error:
        return None  # The view meets the same failure, and answers it.
    random.shuffle(rested)
    deadline = time.monotonic() + CATCH_UP_SECONDS
    for replica in rested:
        try:
            while (behind := bytes_behind(replica, position)) and time.monotonic() < deadline:
                time.sleep(0.002)
        except Error as error:
            _give_up_on(replica, error)
            continue
        if behind == 0:
            return replica
        _resting_until[replica] = time.monotonic() + BEHIND_REST_SECONDS
    return None


def primary_position() -> str:
    with connection.cursor() as cursor:
        return cursor.execute("SELECT pg_current_wal_flush_lsn()::text").fetchone()[0]


def bytes_behind(replica: str, position: str) -> int | None:
    """None for a server that follows no primary."""
    with connections[replica].cursor() as cursor:
        cursor.execute(
            "SELECT pg_is_in_recovery(), %s::pg_lsn - pg_last_wal_replay_lsn()", [position]
        )
        is_replica, behind = cursor.fetchone()
    return max(int(behind), 0) if is_replica else None


def _give_up_on(replica: str, error: Exception) -> None:
    logger.warning("Reading from the primary instead of %s: %s", replica, str(error).split("\n")[0])
    _resting_until[replica] = time.monotonic() + FAILED_REST_SECONDS
    connections[replica].close()
