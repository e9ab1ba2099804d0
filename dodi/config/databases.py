"""The settings of the database and its replicas."""

import os
from pathlib import Path
from typing import Any

import dj_database_url

from core import limits
from dodi.config import environment

SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "dodi.postgresql"

_OPTIONS: dict[str, dict[str, Any]] = {
    SQLITE: {
        # Writers queue at BEGIN, where SQLite can wait, instead of failing at their first write.
        "transaction_mode": "IMMEDIATE",
        "timeout": limits.LOCK_SECONDS,
        "init_command": (
            "PRAGMA page_size=8192; PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;"
            "PRAGMA cache_size=-16000; PRAGMA journal_size_limit=16777216"
        ),
    },
    POSTGRESQL: {
        # A machine that vanishes must be noticed in seconds.
        "connect_timeout": 5,
        "keepalives_idle": 5,
        "keepalives_interval": 2,
        "keepalives_count": 3,
    },
}
# Only for replicas, which are sent little: a busy primary may be slow to take a bulk insert.
_REPLICA_OPTIONS = {"connect_timeout": 2, "tcp_user_timeout": 5000}


def sqlite_file(path: Path) -> dict[str, Any]:
    return {"ENGINE": SQLITE, "NAME": path, "OPTIONS": dict(_OPTIONS[SQLITE]), "CONN_MAX_AGE": None}


def from_environment(data_folder: Path) -> dict[str, Any]:
    """`default`, and the replicas under any other names."""
    url = os.environ.get("DATABASE_URL")
    primary = _parse("DATABASE_URL", url, [POSTGRESQL, SQLITE], {}) if url else None
    databases = {"default": primary or sqlite_file(data_folder / "dodi.sqlite3")}
    for number, url in enumerate(environment.listed("DODI_REPLICA_URLS"), 1):
        if databases["default"]["ENGINE"] != POSTGRESQL:
            environment.problems.append("DODI_REPLICA_URLS needs a PostgreSQL DATABASE_URL.")
            break
        if replica := _parse("DODI_REPLICA_URLS", url, [POSTGRESQL], _REPLICA_OPTIONS):
            databases[f"replica{number}"] = replica
    return databases


def _parse(variable: str, url: str, engines: list[str], options: dict[str, Any]) -> dict[str, Any]:
    try:
        parsed: Any = dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True)
    except ValueError:
        parsed = {}
    if parsed.get("ENGINE") == "django.db.backends.postgresql":
        parsed["ENGINE"] = POSTGRESQL
    if parsed.get("ENGINE") not in engines or not parsed["NAME"]:
        # Without the value, which may hold a password.
        example = "postgresql://user:password@host/name"
        environment.problems.append(f"{variable} must look like {example}, percent-encoded.")
        return {}
    return parsed | {"OPTIONS": _OPTIONS[parsed["ENGINE"]] | options | parsed.get("OPTIONS", {})}
