"""Transactions and the few raw SQL helpers, alike on SQLite and PostgreSQL."""

import re
import secrets
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from django.db import Error, connection, connections, router, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.utils import CursorWrapper
from django.db.models import Model, Q
from filelock import FileLock, Timeout

T = TypeVar("T")
# Below SQLite's limit on the parameters of one statement.
IN_LIST_SIZE = 5000


def new_generation() -> int:
    """A cache key. Random, so that a rollback or a restore cannot reuse one."""
    return secrets.randbits(62)


def reading_connection() -> BaseDatabaseWrapper:
    return connections[router.db_for_read(Model)]


def is_in_transaction(database: BaseDatabaseWrapper) -> bool:
    return database.in_atomic_block or getattr(database, "in_snapshot", False)


@contextmanager
def snapshot() -> Iterator[None]:
    """Reads inside see one state of the database, and block no writer."""
    reader = reading_connection()
    if is_in_transaction(reader):
        yield
        return
    # Not `atomic`: on SQLite that takes the write lock.
    is_sqlite = reader.vendor == "sqlite"
    with reader.cursor() as cursor:
        cursor.execute("BEGIN" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
    reader.in_snapshot = True  # type: ignore[attr-defined]
    try:
        yield
    finally:
        reader.in_snapshot = False  # type: ignore[attr-defined]
        if reader.connection is not None:
            try:
                reader.connection.rollback()
            except reader.Database.Error:  # type: ignore[attr-defined]
                reader.close()


@contextmanager
def sole_turn(name: str) -> Iterator[bool]:
    """Whether the caller, alone among the users of this database, now holds the named lock.

    The lock outlasts the caller's transactions, and it is free again as soon as its holder dies.
    """
    if connection.vendor == "sqlite":
        with ExitStack() as held:
            lock = FileLock(f"{connection.settings_dict['NAME']}.{name}.lock", timeout=0)
            with suppress(Timeout):
                held.enter_context(lock)
            yield lock.is_locked
        return
    key = zlib.crc32(f"dodi {name}".encode())
    # A pooler keeps a session for its client only during a transaction, so the lock has its own.
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        cursor.execute("BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0")
        (is_held,) = cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [key]).fetchone()
        try:
            yield is_held
        finally:
            with suppress(Error):
                cursor.execute("ROLLBACK")


def rows(sql: str, parameters: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    """A raw read, for paths where the ORM's overhead would be most of the time."""
    reader = reading_connection()
    with reader.cursor() if reader.vendor == "sqlite" else _binary_cursor(reader) as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall()


def _binary_cursor(reader: BaseDatabaseWrapper) -> CursorWrapper:
    """Django's cursor has PostgreSQL send blobs as hexadecimal text, which takes twice as long."""
    import psycopg  # Slow to load, and SQLite needs none of it.

    reader.close_if_health_check_failed()
    reader.ensure_connection()
    cursor = psycopg.Cursor(reader.connection)
    cursor.format = psycopg.pq.Format.BINARY
    return CursorWrapper(cursor, reader)


def batches(values: Iterable[T]) -> Iterator[list[T]]:
    """Lists that are short enough for one `IN`."""
    remaining = iter(values)
    while some := list(islice(remaining, IN_LIST_SIZE)):
        yield some


def rows_in(
    sql: str, values: Iterable[Any], parameters: Sequence[Any] = ()
) -> list[tuple[Any, ...]]:
    """`rows` for a statement whose last parameter is the list in `IN ({})`."""
    found = []
    for some in batches(values):
        found += rows(sql.format(",".join(["%s"] * len(some))), [*parameters, *some])
    return found


def insert_rows(model: type[Model], columns: Sequence[str], values: Iterable[Sequence]) -> None:
    """A bulk insert without model instances: ten times faster than `bulk_create`."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            # Django would hold every row that an iterator yields until the last.
            for some in batches(values):
                cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", some)


def refresh_statistics(*models: type[Model]) -> None:
    """For after a bulk insert. Until autovacuum comes round, PostgreSQL may take the tables for
    empty, and then joins them in quadratic time."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {', '.join(model._meta.db_table for model in models)}")


def starts_with(field: str, prefix: str) -> Q:
    """A prefix match that uses the field's index; SQLite's LIKE does not."""
    if connection.vendor == "sqlite":
        return Q(**{f"{field}__gte": prefix, f"{field}__lt": prefix + "\U0010ffff"})
    return Q(**{f"{field}__startswith": prefix})


def contains_in_any_case(field: str, text: str) -> Q:
    """`icontains` knows only ASCII's cases on SQLite, and on PostgreSQL in the C locale."""
    text = unicodedata.normalize("NFC", text)
    if all(letter.isascii() or letter.lower() == letter.upper() for letter in text):
        return Q(**{f"{field}__icontains": text})
    return Q(**{f"{field}__regex": "".join(map(_in_any_case, text))})


def _in_any_case(letter: str) -> str:
    upper = letter.upper()
    # The last is its form at the end of a word, as for sigma.
    forms = {letter, upper, letter.lower(), upper.lower(), f"a{upper}".lower()[1:]}
    return f"(?:{'|'.join(map(re.escape, sorted(forms)))})"


@contextmanager
def without_waiting() -> Iterator[None]:
    """A transaction that fails at once where it would wait for a lock."""
    with connection.cursor() as cursor:
        if connection.vendor != "sqlite":
            with transaction.atomic():
                (patience,) = cursor.execute("SHOW lock_timeout").fetchone()
                cursor.execute("SET LOCAL lock_timeout = '1ms'")
                yield
                cursor.execute("SELECT set_config('lock_timeout', %s, true)", [patience])
            return
        (patience,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            with transaction.atomic():
                yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {int(patience)}")
