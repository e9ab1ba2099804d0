"""Settings that come from the environment or the data folder."""

import os
import re
import secrets
import sys
from pathlib import Path

from filelock import FileLock
from platformdirs import user_data_path

LOG_LEVELS = ["DEBUG", "INFO", "WARNING", "ERROR"]
_ON, _OFF = ["1", "true", "yes", "on"], ["0", "false", "no", "off"]

# A bad value gives the default and an entry here, which `dodi.config.checks` reports.
problems: list[str] = []


def data_folder() -> Path:
    folder = Path(os.environ.get("DODI_DATA_DIR") or user_data_path("dodi")).expanduser()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        sys.exit(f"Cannot use {folder} as the data folder: {error.strerror}. Set DODI_DATA_DIR.")
    return folder.resolve()


def secret_key(folder: Path) -> str:
    if key := os.environ.get("DODI_SECRET_KEY"):
        return key
    path = folder / "secret_key"
    with FileLock(folder / "secret_key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()


def flag(name: str, default: bool = False) -> bool:
    value = os.environ.get(name, "").lower()
    if value and value not in _ON + _OFF:
        problems.append(f"{name} must be 1 or 0, not “{value}”.")
    return value in _ON or (default and value not in _OFF)


def listed(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]


def number(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip()
    if value and not value.isdecimal():
        problems.append(f"{name} must be a whole number, not “{value}”.")
    return int(value) if value.isdecimal() else default


def base_path() -> str:
    """`SCRIPT_NAME` is gunicorn's name for it."""
    value = os.environ.get("DODI_BASE_PATH") or os.environ.get("SCRIPT_NAME", "")
    steps = [step for step in value.split("/") if step]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", step, re.ASCII) for step in steps):
        problems.append(f"DODI_BASE_PATH must be a path such as /archive, not “{value}”.")
        return ""
    return "".join(f"/{step}" for step in steps)


def log_level(name: str, default: str) -> str:
    value = os.environ.get(name, "").upper()
    if value and value not in LOG_LEVELS:
        problems.append(f"{name} must be one of {', '.join(LOG_LEVELS)}, not “{value}”.")
    return value if value in LOG_LEVELS else default
