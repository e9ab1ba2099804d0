"""Reads what a page of hits shows: from the shards' cards, or else from the database."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from core.packing import decompress
from documents.access.anchors import permalink
from documents.access.rules import Access
from documents.profiles.anchors import anchor_in
from documents.storage.markup import read_tag
from documents.storage.partition import find_start_tag
from documents.storage.partition_rows import find_element, read_packed
from search.index.cards import Cards
from search.index.view import View
from search.index.xml_text import XmlText
from search.storage.hits import DocumentRow, NodeRow, read_document_rows, read_nodes


@dataclass
class Wanted:
    """Of one document."""

    view: View
    partitions: set[int] = field(default_factory=set)
    nodes: set[int] = field(default_factory=set)  # By their elements' ids.


class Source:
    """A document, with the partitions and outline nodes that are wanted of it."""

    def __init__(self, row: DocumentRow, access: Access, cards: Cards | None) -> None:
        self._row, self._cards = row, cards
        self.described = access.describe(*row[:4])
        self.shows_root = access.sees_root(row.key, row.collection)
        self.permalink = permalink(row.collection_name, row.name)
        self.texts: dict[int, XmlText] = {}
        self.nodes: dict[int, NodeRow] = {}
        self.arrays: dict[int, bytes] = {}  # Of the partitions that were read from the database.

    def anchor(self, element: int) -> str:
        """Of an element that has one."""
        if self._cards:
            return self._cards.anchor(self._row.key, element)
        return anchor_in(read_tag(self._start_tag(element)), self._row.anchor_names)

    def _start_tag(self, element: int) -> str:
        for key, arrays in self.arrays.items():
            if tag := find_start_tag(arrays, str(self.texts[key].content.data, "utf-8"), element):
                return tag
        stored, index = find_element(self._row.key, element)
        return stored.partition.start_tag(index)


def read_sources(wanted: Mapping[int, Wanted], access: Access) -> dict[int, Source]:
    """By the documents' keys."""
    filed = {view: view.cards() for view in {one.view for one in wanted.values()}}
    sources, lacking = {}, {}
    for row in read_document_rows(wanted):
        some = wanted[row.key]
        cards = filed[some.view]
        if cards and cards.holds(row.key, row.generation):
            source = sources[row.key] = Source(row, access, cards)
            source.texts = {key: cards.xml(key) for key in some.partitions}
            source.nodes = {element: cards.node(row.key, element) for element in some.nodes}
        else:
            sources[row.key], lacking[row.key] = Source(row, access, None), some
    if lacking:
        _read_rows(lacking, sources)
    return sources


def _read_rows(wanted: Mapping[int, Wanted], sources: Mapping[int, Source]) -> None:
    for row in read_packed(key for some in wanted.values() for key in some.partitions):
        sources[row.document].texts[row.key] = XmlText.of(decompress(row.xml))
        sources[row.document].arrays[row.key] = row.arrays
    for (key, element), node in read_nodes({k: one.nodes for k, one in wanted.items()}).items():
        sources[key].nodes[element] = node
