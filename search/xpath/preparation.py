"""Does ahead of time what the first queries would have to."""

import math
import time
from collections.abc import Iterator

from core import limits
from core.database import snapshot
from core.files import mapped
from documents.access.rules import Access
from search.index.corpus import Part, open_corpus
from search.index.view import View
from search.xpath.answers import Query
from search.xpath.parser import parse_xpath
from search.xpath.paths import PathTable
from search.xpath.shelf import open_columns, prepare_columns

# Of all view files, in journal articles. Shards that the folder has no room for are left alone.
BYTES_PER_ELEMENT = 260
# It looks only at roots, and uses what else is loaded or derived at its first use.
_REHEARSAL = "/*[@a = 'a' or . = 'a' or @b > 1 or contains(normalize-space(name()), '')][1]"


def prepare_index() -> int:
    """Writes the files that are missing or stale, and counts the shards that lacked columns."""
    with mapped.newly_read(), snapshot():
        lacking = [part.view.shard for part in _parts() if not open_columns(part.view)]
    # From the end, to meet halfway a query that starts on them meanwhile.
    for view in _one_by_one(lacking[::-1]):
        prepare_columns(view)
    write_prepared_files()
    return len(lacking)


def write_prepared_files(deadline: float = math.inf) -> None:
    """Begins none after the deadline."""
    with mapped.newly_read(), snapshot():
        shards = [part.view.shard for part in _parts() if part.view.due_files()]
    for view in _one_by_one(shards):
        for write in view.due_files():
            if time.monotonic() < deadline:
                write()


def _one_by_one(shards: list[int]) -> Iterator[View]:
    """Each in a snapshot of its own, since an old one could bring back a purged document."""
    for shard in shards:
        with mapped.newly_read(), snapshot():
            yield from (part.view for part in _parts() if part.view.shard == shard)


def open_prepared() -> int:
    """Loads what there is into this process. Counts the elements of the shards that lack a file."""
    lacking, rehearsal = 0, parse_xpath(_REHEARSAL)
    with mapped.newly_read(), snapshot():
        for part in _parts():
            part.view.derived(PathTable)
            if has_columns := open_columns(part.view):
                Query(rehearsal, Access.everything()).answer(part).results(range(1))
            if part.view.due_files() or not has_columns:
                lacking += len(part.view.skeleton)
    return lacking


def _parts() -> Iterator[Part]:
    room = limits.VIEW_FILES_BYTES
    for part in open_corpus(Access.everything()):
        room -= BYTES_PER_ELEMENT * len(part.view.skeleton)
        if room >= 0:
            yield part
