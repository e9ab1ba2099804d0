"""The HTTP server of `dodi serve`: waitress, which here does not read a body that Dodi refuses."""

import socket
from copy import copy

import waitress
from django.conf import settings
from django.core.servers.basehttp import get_internal_wsgi_application
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import RequestEntityTooLarge

from core import limits
from core.files import mapped
from core.processes.slow_queue import most_threads
from dodi.server.threads import Threads

# Besides those that slow work may hold.
QUICK_THREADS = 6


def serve(listener: socket.socket) -> None:
    """Returns after a KeyboardInterrupt."""
    mapped.map_in()
    server = waitress.create_server(
        get_internal_wsgi_application(),
        _dispatcher=Threads(most_threads() + QUICK_THREADS),
        sockets=[listener],
        max_request_body_size=limits.REQUEST_BYTES + 1,
        clear_untrusted_proxy_headers=not settings.DODI_PROXIES,
        ident="Dodi",
        # Each mapped view file takes a descriptor, and `select` knows only the first 1,024.
        asyncore_use_poll=True,
    )
    server.channel_class = _Channel
    server.run()


class _Request(HTTPRequestParser):
    adj: waitress.adjustments.Adjustments
    error: object

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        has_files = self.headers.get("CONTENT_TYPE", "").lower().startswith("multipart/form-data")
        has_session = f"{settings.SESSION_COOKIE_NAME}=" in self.headers.get("COOKIE", "")
        if has_files and (has_session or "AUTHORIZATION" in self.headers):
            self.adj = copy(self.adj)
            self.adj.max_request_body_size = max(limits.UPLOAD_BYTES, limits.REQUEST_BYTES) + 1

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if not isinstance(self.error, RequestEntityTooLarge):
            return consumed
        # Dodi gets it without the body, and refuses it by its length, in the user's language.
        self.close()
        length = max(self.content_length, self.body_bytes_received)
        self.headers |= {"CONTENT_LENGTH": str(length), "CONNECTION": "close"}
        self.error, self.body_rcv, self.expect_continue = None, None, False
        return len(data)


class _Channel(HTTPChannel):
    parser_class = _Request
