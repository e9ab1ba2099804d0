"""Does ahead of time what the first XPath queries would have to."""

from collections.abc import Iterator

from core import limits
from core.database import snapshot
from documents.access.rules import Access
from search.index.corpus import Part, open_corpus
from search.xpath.answers import Query
from search.xpath.parser import parse_xpath
from search.xpath.paths import PathTable
from search.xpath.shelf import open_columns, prepare_columns

# Of all view files, in journal articles. Shards that the folder has no room for are left alone.
BYTES_PER_ELEMENT = 150
# It looks only at roots, and uses what else is loaded or derived at its first use.
_REHEARSAL = "/*[@a = 'a' or . = 'a' or @b > 1 or contains(normalize-space(name()), '')][1]"


def prepare_index() -> int:
    """Writes the columns that are missing or stale, and counts their shards."""
    with snapshot():
        lacking = [part.view.shard for part in _parts() if not open_columns(part.view)]
    # From the end, to meet halfway a query that starts on them meanwhile.
    for shard in reversed(lacking):
        # One for each, since an old snapshot could bring back the text of a purged document.
        with snapshot():
            for part in _parts():
                if part.view.shard == shard:
                    prepare_columns(part.view)
    return len(lacking)


def open_prepared() -> int:
    """Loads what there is into this process. Counts the elements that have no columns yet."""
    lacking, rehearsal = 0, parse_xpath(_REHEARSAL)
    with snapshot():
        for part in _parts():
            part.view.derived(PathTable)
            if open_columns(part.view):
                Query(rehearsal, Access.everything()).answer(part).results(range(1))
            else:
                lacking += len(part.view.skeleton)
    return lacking


def _parts() -> Iterator[Part]:
    room = limits.VIEW_FILES_BYTES
    for part in open_corpus(Access.everything()):
        room -= BYTES_PER_ELEMENT * len(part.view.skeleton)
        if room >= 0:
            yield part
