"""Django's PostgreSQL backend, fit for a pooler that lends a session for one transaction."""

import selectors
from typing import Any

from django.db.backends.postgresql import base
from psycopg.pq import TransactionStatus

from core import limits

# Not start-up parameters, which PgBouncer refuses.
_LOCK_TIMEOUT = f"lock_timeout = '{limits.LOCK_SECONDS}s'"
_SESSION = [
    _LOCK_TIMEOUT,
    # The server must notice a client that has vanished, and free its locks.
    "tcp_keepalives_idle = 30",
    "tcp_keepalives_interval = 10",
    "tcp_keepalives_count = 3",
]
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)


class DatabaseWrapper(base.DatabaseWrapper):
    is_pooled = False

    def init_connection_state(self) -> None:
        super().init_connection_state()
        with self.wrap_database_errors:
            (process,) = self.connection.execute("SELECT pg_backend_pid()").fetchone()
            # A pooler greets its client with a made-up process id.
            self.is_pooled = process != self.connection.info.backend_pid
            if not self.is_pooled and "options" not in self.settings_dict["OPTIONS"]:
                self.connection.execute("; ".join(f"SET {setting}" for setting in _SESSION))

    def _set_autocommit(self, autocommit: bool) -> None:
        super()._set_autocommit(autocommit)  # type: ignore[misc]
        if self.is_pooled and not autocommit:
            with self.wrap_database_errors:
                self.connection.execute(f"SET LOCAL {_LOCK_TIMEOUT}")

    def chunked_cursor(self) -> Any:
        """A cursor on the server would be left behind in a session that others get next."""
        self.ensure_connection()
        is_outside = self.connection.info.transaction_status == TransactionStatus.IDLE
        return self.cursor() if self.is_pooled and is_outside else super().chunked_cursor()

    def is_usable(self) -> bool:
        """Saves each request a round trip: an idle connection is silent unless it has ended."""
        if self.connection is None or self.connection.closed:
            return False
        with _Selector() as selector:
            selector.register(self.connection.fileno(), selectors.EVENT_READ)
            is_silent = not selector.select(0)
        return (is_silent and not self.errors_occurred) or super().is_usable()
