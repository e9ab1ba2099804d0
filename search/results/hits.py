"""Describes found elements as hits. Every kind of query answers with these."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple
from urllib.parse import quote_plus

from django.urls import get_script_prefix, reverse

from core.arrays import Ints
from documents.access.anchors import permalink
from documents.access.rules import Access
from documents.fields.names import whereabouts
from documents.fields.values import inherited
from documents.storage.flags import ANCHORED, DUMMY
from documents.storage.skeleton import Skeleton
from search.index.fields.table import FieldTable, fields_at
from search.index.view import View
from search.results.excerpts import Excerpt, choose_excerpts
from search.results.marks import NO_MARKS
from search.results.snippets import write_snippet
from search.results.sources import Source, Wanted, read_sources

MOST_MARKS_IN_URL = 8
HITS_PER_STATEMENT = 100


class Found(NamedTuple):
    view: View
    ordinal: int
    score: float | None = None
    marks: Ints = NO_MARKS  # Packed. Without any, the snippet is the element's opening.
    level: int | None = None  # If not the element's own.


def describe_hits(found: Sequence[Found], access: Access) -> list[dict[str, Any]]:
    """Reads XML only for the snippets."""
    return [
        hit
        for start in range(0, len(found), HITS_PER_STATEMENT)
        for hit in _describe(found[start : start + HITS_PER_STATEMENT], access)
    ]


class _Place(NamedTuple):
    document: int  # Its index among the view's.
    key: int  # The document's.
    nodes: list[int]  # Those that hold the hit, from the nearest up, as indexes among the view's.
    trail: list[int]  # The element ids of the real ones, from the top.
    nearest: int  # The ordinal of the last of those, or -1.
    excerpts: list[Excerpt]


def _describe(found: Sequence[Found], access: Access) -> list[dict[str, Any]]:
    places = list(map(_place, found))
    wanted: dict[int, Wanted] = {}
    in_view = defaultdict(list)
    for hit, place in zip(found, places, strict=True):
        some = wanted.setdefault(place.key, Wanted(hit.view, [], []))
        some.excerpts.extend(place.excerpts)
        some.nodes.extend(place.trail)
        in_view[hit.view].append(hit.ordinal)
    sources, site_root = read_sources(wanted, access), get_script_prefix()
    tables = {view: fields_at(view, ordinals) for view, ordinals in in_view.items()}
    return [
        _hit(hit, place, sources[place.key], tables[hit.view], site_root)
        for hit, place in zip(found, places, strict=True)
    ]


def _place(hit: Found) -> _Place:
    view, ordinal = hit.view, hit.ordinal
    skeleton, trail, nearest = view.skeleton, [], -1
    nodes = skeleton.nodes_above(ordinal)
    for element in map(skeleton.nodes.item, reversed(nodes)):
        if not skeleton.flags.item(element) & DUMMY:
            trail.append(skeleton.ids.item(nearest := element))
    document = bisect_right(skeleton.roots.data, ordinal) - 1
    excerpts = choose_excerpts(view, ordinal, hit.marks)
    return _Place(document, view.documents.item(document), nodes, trail, nearest, excerpts)


def _hit(
    hit: Found, place: _Place, source: Source, table: FieldTable, site_root: str
) -> dict[str, Any]:
    skeleton, ordinal, document = hit.view.skeleton, hit.ordinal, source.described
    element = skeleton.ids.item(ordinal)
    snippet, marked = write_snippet(hit.view, place.excerpts, hit.marks, source.xml)
    marks = "".join(map(_mark_parameter, marked[:MOST_MARKS_IN_URL]))
    own_fields, nodes = table.own_fields(place.nodes), list(map(source.node, place.trail))
    is_entry = len(nodes) > 1 and table.has_entries[place.document]
    # A node's anchor may be that of an element above it, which a grant of subtrees hides.
    floor = place.nearest if source.shows_root else -1
    above = _nearest_anchored(skeleton, ordinal, floor)
    anchor = source.anchor(above) if above else nodes[-1].anchor if floor >= 0 else ""
    return {
        "document": document,
        "title": nodes[-1].label if is_entry else document["title"],
        "fields": inherited(own_fields),
        "containers": whereabouts(own_fields),
        "element": element,
        "tag": skeleton.tag(ordinal),
        "path": skeleton.path(ordinal),
        "level": skeleton.level.item(ordinal) if hit.level is None else hit.level,
        "level_name": (nodes and nodes[-1].level_name) or None,
        "score": None if hit.score is None else round(hit.score, 6),
        "breadcrumb": [node.label for node in nodes],
        "nodes": [node.key for node in nodes],
        "snippet": snippet,
        "url": f"{_reader_url() % place.key}?element={element}{marks}#e{element}",
        "anchor": anchor or None,
        "permalink": permalink(source.row.collection_name, source.row.name, anchor, site_root),
    }


def _nearest_anchored(skeleton: Skeleton, ordinal: int, floor: int) -> int | None:
    """The id of the element or of an ancestor, after `floor`, that has an id in its source."""
    while ordinal > floor:
        if skeleton.flags.item(ordinal) & ANCHORED:
            return skeleton.ids.item(ordinal)
        ordinal = skeleton.parent.item(ordinal)
    return None


@lru_cache(maxsize=256)
def _mark_parameter(words: str) -> str:
    return f"&mark={quote_plus(words)}"


@cache
def _reader_url() -> str:
    return reverse("reader", args=[0]).replace("/0/", "/%d/")
