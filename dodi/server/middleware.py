"""What every request passes: the log, the limits, and the answer to a failure."""

import logging
import re
import time
from collections.abc import Callable

import psutil
from django.conf import settings
from django.db import DataError
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext as _
from whitenoise.middleware import WhiteNoiseMiddleware

from core import limits
from core.cache import cache
from core.errors import LimitError
from core.processes.allowance import allowance
from core.processes.slow_queue import BusyError
from dodi.server import errors
from dodi.server.rates import Tally, TooOftenError, client_address, client_network

Handler = Callable[[HttpRequest], HttpResponseBase]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)

# Compression changes an ETag: nginx and Django make it weak, Apache and Caddy add a suffix.
_COMPRESSED = re.compile(r'W/(?=")|-(?:gzip|br|zstd|deflate)(?=")')

logger = logging.getLogger("dodi.requests")


def original_etags(get_response: Handler) -> Handler:
    def restore(request: HttpRequest) -> HttpResponseBase:
        for header in ("HTTP_IF_MATCH", "HTTP_IF_NONE_MATCH"):
            if header in request.META:
                request.META[header] = _COMPRESSED.sub("", request.META[header])
        return get_response(request)

    return restore


class StaticFiles(WhiteNoiseMiddleware):
    """Compresses as it serves, since there is no build step that could."""

    @staticmethod
    def serve(static_file: object, request: HttpRequest) -> HttpResponseBase:
        response = WhiteNoiseMiddleware.serve(static_file, request)
        is_text = request.path.endswith((".css", ".js", ".svg"))
        if is_text and response.status_code == 200 and request.method == "GET":
            response = GZipMiddleware(lambda _request: response).process_response(request, response)
        return response


def content_security_policy(get_response: Handler) -> Handler:
    def add_policy(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # The reader names the allowed hosts whose images it shows.
        hosts = " ".join(["data:", *sorted(getattr(response, "image_hosts", ()))])
        response.headers.setdefault("Content-Security-Policy", POLICY.replace("data:", hosts))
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
        # A write runs to its end, within the limits on its size.
        with allowance(request.method in ("GET", "HEAD"), _working_memory):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if isinstance(error, TooOftenError | BusyError):
            return errors.too_often(request, error)
        if isinstance(error, LimitError):
            return errors.past_limit(request, error)
        # Django's admin, for one, passes a filter's value from the address on to PostgreSQL.
        if isinstance(error, DataError) and "NUL" in str(error):
            return errors.bad_request(request, error)
        return errors.unavailable(request, error)


def _working_memory() -> int:
    """Of the whole process, without mapped files and the cache, which has its own limit."""
    memory = psutil.Process().memory_info()
    return memory.rss - getattr(memory, "shared", 0) - cache.size


def _may_be_upload(request: HttpRequest) -> bool:
    """Its files go to disk and not to memory, but a visitor has no business filling the disk."""
    if request.content_type != "multipart/form-data":
        return False
    is_route = request.path_info.startswith("/api/")
    return (is_route and "Authorization" in request.headers) or request.user.is_authenticated
