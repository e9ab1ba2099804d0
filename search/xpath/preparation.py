"""Does ahead of time what the first XPath queries would have to."""

from collections.abc import Iterator

from core import limits
from core.database import snapshot
from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.index.view import View
from search.xpath.parser import parse_xpath
from search.xpath.paths import PathTable
from search.xpath.shelf import open_columns, prepare_columns

# Of all view files, in journal articles. Shards that the folder has no room for are left alone.
BYTES_PER_ELEMENT = 150


def prepare_index() -> int:
    """Writes the columns that are missing or stale, and counts their shards."""
    with snapshot():
        lacking = [view.key[0] for view in _views() if not open_columns(view)]
    # From the end, to meet halfway a query that starts on them meanwhile.
    for shard in reversed(lacking):
        # One for each, since an old snapshot could bring back the text of a purged document.
        with snapshot():
            for view in _views():
                if view.key[0] == shard:
                    prepare_columns(view)
    return len(lacking)


def open_prepared() -> int:
    """Loads what there is into this process. Counts the elements that have no columns yet."""
    parse_xpath("*")
    lacking = 0
    with snapshot():
        for view in _views():
            view.derived(PathTable)
            lacking += 0 if open_columns(view) else len(view.skeleton)
    return lacking


def _views() -> Iterator[View]:
    room = limits.VIEW_FILES_BYTES
    for part in open_corpus(Access.everything()):
        room -= BYTES_PER_ELEMENT * len(part.view.skeleton)
        if room >= 0:
            yield part.view
