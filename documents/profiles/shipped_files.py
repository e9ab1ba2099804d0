"""Reads the TOML files of the shipped profiles."""

import tomllib
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).with_name("shipped")


def shipped_definitions() -> list[dict[str, Any]]:
    return [_read(path.stem) for path in sorted(FOLDER.glob("*.toml"))]


def _read(name: str) -> dict[str, Any]:
    """One that `extends` another has the keys that it leaves out, and its rules come first."""
    own = tomllib.loads((FOLDER / f"{name}.toml").read_text("utf-8"))
    if "extends" not in own:
        return own
    base = _read(own.pop("extends"))
    return base | own | {"rules": own.get("rules", []) + base.get("rules", [])}
