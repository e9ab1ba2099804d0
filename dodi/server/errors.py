"""Errors that no view handled: JSON for the API, a page for people."""

import errno
import logging
import sys

from django.core.exceptions import RequestDataTooBig, TooManyFilesSent
from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.http.pages import error_page
from core.processes.slow_queue import BusyError
from dodi.server.rates import TooOftenError

RETRY_SECONDS = 5
# The starts of SQLite's error names and of PostgreSQL's codes.
_BUSY = ("SQLITE_BUSY", "SQLITE_LOCKED", "55P03", "40", "53300", "57014")
_FULL = ("SQLITE_FULL", "53100")
_DOWN = ("SQLITE_IOERR", "SQLITE_CANTOPEN", "SQLITE_READONLY", "08", "25006", "53", "57", "58")

logger = logging.getLogger(__name__)


def _answer(request: HttpRequest, status: int, explanation: str) -> HttpResponseBase:
    if request.path_info.startswith("/api/"):
        return JsonResponse({"detail": explanation}, status=status)
    if status >= 429 or not hasattr(request, "user"):
        # The usual page needs the database and the session, which may be what failed.
        page = render_to_string("failure.html", {"explanation": explanation})
        return HttpResponse(page, status=status)
    return error_page(request, status, explanation)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    if isinstance(exception, RequestDataTooBig):
        return too_large(request, limits.REQUEST_BYTES)
    if isinstance(exception, TooManyFilesSent):
        cause = _("One upload takes up to %d files. Pack them into an archive.")
        return _answer(request, 413, cause % limits.UPLOAD_FILES)
    return _answer(request, 400, _("The request is malformed, too large, or for an unknown host."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    return _answer(request, 403, _("Your account lacks the permission for this."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    return _answer(request, 404, _("There is nothing at this address."))


def too_large(request: HttpRequest, most_bytes: int) -> HttpResponseBase:
    cause = _("The request is larger than the limit of %g MB.")
    return _answer(request, 413, cause % (most_bytes / limits.MB))


def too_often(request: HttpRequest, error: TooOftenError | BusyError) -> HttpResponseBase:
    response = _answer(request, 429, str(error))
    response["Retry-After"] = error.seconds
    return response


def past_limit(request: HttpRequest, error: LimitError) -> HttpResponseBase:
    return _answer(request, error.status, str(error))


def server_error(request: HttpRequest) -> HttpResponseBase:
    # A middleware's error, such as a session that cannot be saved, comes straight here.
    return unavailable(request, sys.exception()) or _answer(
        request, 500, _("Something went wrong. The server’s log has the details.")
    )


def unavailable(request: HttpRequest, error: BaseException | None) -> HttpResponseBase | None:
    """A 503, if the error is the state of the database or the disk and not a bug."""
    explanation = _outage(error)
    if explanation is None:
        return None
    logger.error("Unavailable: %s", " ".join(str(error).split()))
    return closed(request, explanation)


def closed(request: HttpRequest, explanation: str) -> HttpResponseBase:
    response = _answer(request, 503, explanation)
    response["Retry-After"] = RETRY_SECONDS
    return response


def _outage(error: BaseException | None) -> str | None:
    code = _code(error)
    if code.startswith(_BUSY):
        return _("The database is busy. Try again in a moment.")
    if code.startswith(_FULL) or getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
        return _("The server’s disk is full.")
    if code.startswith(_DOWN):
        return _("The database cannot be used at the moment. Try again later.")
    return None


def _code(error: BaseException | None) -> str:
    if not isinstance(error, DatabaseError | InterfaceError):
        return ""
    cause = error.__cause__
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None)
    # A connection that fails or is lost has no code from the server.
    return code or ("08" if isinstance(error, OperationalError | InterfaceError) else "")
