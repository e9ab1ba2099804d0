"""What every request passes: the log, the limits, and the answer to a failure."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.db import DataError
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext as _
from whitenoise.middleware import WhiteNoiseMiddleware

from core import limits
from dodi.server import errors
from dodi.server.rates import Tally, TooOftenError, client_address, client_network

Handler = Callable[[HttpRequest], HttpResponseBase]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)

logger = logging.getLogger("dodi.requests")


class StaticFiles(WhiteNoiseMiddleware):
    """Compresses as it serves, since there is no build step that could."""

    @staticmethod
    def serve(static_file: object, request: HttpRequest) -> HttpResponseBase:
        # Compression weakens the ETag, and WhiteNoise compares it letter by letter.
        if tag := request.META.get("HTTP_IF_NONE_MATCH"):
            request.META["HTTP_IF_NONE_MATCH"] = tag.removeprefix("W/")
        response = WhiteNoiseMiddleware.serve(static_file, request)
        is_text = request.path.endswith((".css", ".js", ".svg"))
        if is_text and response.status_code == 200 and request.method == "GET":
            response = GZipMiddleware(lambda _request: response).process_response(request, response)
        return response


def content_security_policy(get_response: Handler) -> Handler:
    def add_policy(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return add_policy


def request_log(get_response: Handler) -> Handler:
    def log(request: HttpRequest) -> HttpResponseBase:
        start = time.perf_counter()
        response = get_response(request)
        if logger.isEnabledFor(logging.INFO):
            with_query = settings.DODI_LOG_QUERIES
            path = request.get_full_path() if with_query else escape_uri_path(request.path)
            logger.info(
                "%s %s %s %d %.1fms %s",
                client_address(request) or "-",
                request.method,
                path,
                response.status_code,
                (time.perf_counter() - start) * 1000,
                getattr(request, "read_from", "primary"),
            )
        return response

    return log


class Limits:
    """Refuses a request before its body is read, and answers failures that are not bugs."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        tally = Tally("requests", 60, (client_network(request),))
        if tally.count(add=1) > limits.REQUESTS_PER_MINUTE:
            explanation = _("Too many requests. Try again in %d seconds.")
            return errors.too_often(request, TooOftenError(explanation, tally.seconds_left()))
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and float(length) > limits.REQUEST_BYTES:
            most = limits.UPLOAD_BYTES if _may_be_upload(request) else limits.REQUEST_BYTES
            if float(length) > most:
                return errors.too_large(request, most)
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if isinstance(error, TooOftenError):
            return errors.too_often(request, error)
        # Django's admin, for one, passes a filter's value from the address on to PostgreSQL.
        if isinstance(error, DataError) and "NUL" in str(error):
            return errors.bad_request(request, error)
        return errors.unavailable(request, error)


def _may_be_upload(request: HttpRequest) -> bool:
    """Its files go to disk and not to memory, but a visitor has no business filling the disk."""
    if request.content_type != "multipart/form-data":
        return False
    is_route = request.path_info.startswith("/api/")
    return (is_route and "Authorization" in request.headers) or request.user.is_authenticated
