"""Describes found elements as hits. Every kind of query answers with these."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote_plus

from django.urls import reverse

from documents.access.anchors import anchored, permalink
from documents.access.rules import Access
from documents.fields.names import whereabouts
from documents.fields.values import inherited
from search.index.fields.table import fields_at
from search.index.view import View
from search.results.anchors import hit_anchor
from search.results.snippets import Mark, choose_excerpts, write_snippet
from search.storage.hits import read_hit_rows

MOST_MARKS_IN_URL = 8
HITS_PER_STATEMENT = 100


class Found(NamedTuple):
    view: View
    ordinal: int
    score: float | None = None
    marks: Sequence[Mark] = ()  # Sorted. Without any, the snippet is the element's opening.
    level: int | None = None  # If not the element's own.


def describe_hits(found: Sequence[Found], access: Access) -> list[dict[str, Any]]:
    """Reads XML only for the snippets."""
    return [
        hit
        for start in range(0, len(found), HITS_PER_STATEMENT)
        for hit in _describe(found[start : start + HITS_PER_STATEMENT], access)
    ]


def _describe(found: Sequence[Found], access: Access) -> list[dict[str, Any]]:
    excerpts = [choose_excerpts(hit.view, hit.ordinal, hit.marks) for hit in found]
    partitions = {excerpt.passage.partition for some in excerpts for excerpt in some}
    places = [_place(hit) for hit in found]
    above: dict[int, set[int]] = defaultdict(set)
    for document, trail in places:
        above[document].update(trail)
    rows = read_hit_rows(partitions, above, access)
    texts, documents, nodes = rows.texts, rows.documents, rows.nodes
    links = {
        key: permalink(rows.sources[key].collection, one["name"]) for key, one in documents.items()
    }
    tables = {
        view: fields_at(view, [hit.ordinal for hit in found if hit.view is view])
        for view in {hit.view for hit in found}
    }
    hits, quoted = [], cache(quote_plus)
    for hit, some, (document, trail) in zip(found, excerpts, places, strict=True):
        skeleton = hit.view.skeleton
        element = skeleton.ids.item(hit.ordinal)
        snippet, marked = write_snippet(some, hit.marks, texts)
        marks = "".join(f"&mark={quoted(words)}" for words in marked[:MOST_MARKS_IN_URL])
        table, place = tables[hit.view], bisect_right(skeleton.roots.data, hit.ordinal) - 1
        own_fields = table.trail(skeleton, hit.ordinal)
        is_entry = len(trail) > 1 and table.has_entries[place]
        node = nodes[document, trail[-1]] if trail else None
        at_hand = [excerpt.passage.partition for excerpt in some[:1]]
        anchor = hit_anchor(skeleton, hit.ordinal, document, node, rows, at_hand)
        hits.append(
            {
                "document": documents[document],
                "title": nodes[document, trail[-1]].label
                if is_entry
                else documents[document]["title"],
                "fields": inherited(own_fields),
                "containers": whereabouts(own_fields),
                "element": element,
                "tag": skeleton.tag(hit.ordinal),
                "path": skeleton.path(hit.ordinal),
                "level": skeleton.level.item(hit.ordinal) if hit.level is None else hit.level,
                "level_name": (node and node.level_name) or None,
                "score": None if hit.score is None else round(hit.score, 6),
                "breadcrumb": [nodes[document, step].label for step in trail],
                "nodes": [nodes[document, step].key for step in trail],
                "snippet": snippet,
                "url": f"{_reader_url() % document}?element={element}{marks}#e{element}",
                "anchor": anchor or None,
                "permalink": anchored(links[document], anchor),
            }
        )
    return hits


@cache
def _reader_url() -> str:
    return reverse("reader", args=[0]).replace("/0/", "/%d/")


def _place(hit: Found) -> tuple[int, list[int]]:
    """The hit's document, and the element ids of the outline nodes above it."""
    skeleton = hit.view.skeleton
    document = bisect_right(skeleton.roots.data, hit.ordinal) - 1
    return hit.view.documents.item(document), skeleton.node_trail(hit.ordinal)
