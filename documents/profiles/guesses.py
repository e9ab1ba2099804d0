"""Reads `guesses.toml`."""

import re
import tomllib
from pathlib import Path

_GUESSES = tomllib.loads(Path(__file__).with_name("guesses.toml").read_text("utf-8"))

PATTERNS = {kind: re.compile(pattern) for kind, pattern in _GUESSES.pop("patterns").items()}
NAMES = {kind: frozenset(names) for kind, names in _GUESSES.items()}
