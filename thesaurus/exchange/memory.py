"""Spares the import of a large vocabulary from Python's full garbage collections."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Read once, so that imports which overlap cannot restore each other's setting.
_USUAL = gc.get_threshold()
_NEVER = 2**30


@contextmanager
def without_full_collections() -> Iterator[None]:
    """Each would walk the whole vocabulary and free nothing. Young objects are still collected."""
    gc.set_threshold(*_USUAL[:2], _NEVER)
    try:
        yield
    finally:
        gc.set_threshold(*_USUAL)
