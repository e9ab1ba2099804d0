"""Describes found elements as hits. Every kind of query answers with these."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple
from urllib.parse import quote_plus

from django.urls import reverse

from core.arrays import Ints
from documents.access.anchors import anchored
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


class _Placed(NamedTuple):
    document: int  # Its index among the view's.
    nodes: list[int]  # Those that hold the hit, from the nearest up, as indexes among the view's.
    trail: list[int]  # The ordinals of the real ones, from the top.
    excerpts: list[Excerpt]


def _describe(found: Sequence[Found], access: Access) -> list[dict[str, Any]]:
    places = list(map(_place, found))
    wanted: dict[int, Wanted] = {}
    in_view = defaultdict(list)
    for hit, place in zip(found, places, strict=True):
        key = hit.view.documents.item(place.document)
        some = wanted.get(key) or wanted.setdefault(key, Wanted(hit.view))
        some.nodes.update(map(hit.view.skeleton.ids.item, place.trail))
        some.partitions.update([hit.view.partition_at(excerpt.first) for excerpt in place.excerpts])
        in_view[hit.view].append(hit.ordinal)
    sources = read_sources(wanted, access)
    tables = {view: fields_at(view, ordinals) for view, ordinals in in_view.items()}
    return [
        _hit(hit, place, sources[hit.view.documents.item(place.document)], tables[hit.view])
        for hit, place in zip(found, places, strict=True)
    ]


def _place(hit: Found) -> _Placed:
    skeleton = hit.view.skeleton
    nodes = skeleton.nodes_above(hit.ordinal)
    ordinals = map(skeleton.nodes.item, reversed(nodes))
    return _Placed(
        bisect_right(skeleton.roots.data, hit.ordinal) - 1,
        nodes,
        [ordinal for ordinal in ordinals if not skeleton.flags.item(ordinal) & DUMMY],
        choose_excerpts(hit.view, hit.ordinal, hit.marks),
    )


def _hit(hit: Found, place: _Placed, source: Source, table: FieldTable) -> dict[str, Any]:
    skeleton, ordinal, document = hit.view.skeleton, hit.ordinal, source.described
    element = skeleton.ids.item(ordinal)
    snippet, marked = write_snippet(hit.view, place.excerpts, hit.marks, source.texts)
    marks = "".join(map(_mark_parameter, marked[:MOST_MARKS_IN_URL]))
    own_fields = table.own_fields(place.nodes)
    nodes = [source.nodes[skeleton.ids.item(step)] for step in place.trail]
    is_entry = len(nodes) > 1 and table.has_entries[place.document]
    # A node's anchor may be that of an element above it, which a grant of subtrees hides.
    floor = place.trail[-1] if nodes and source.shows_root else -1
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
        "url": f"{_reader_url() % document['id']}?element={element}{marks}#e{element}",
        "anchor": anchor or None,
        "permalink": anchored(source.permalink, anchor),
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
