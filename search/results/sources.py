"""Reads what a page of hits shows: from the shards' cards, or else from the database."""

from collections.abc import Mapping
from typing import NamedTuple

from documents.access.rules import Access
from documents.profiles.anchors import anchor_in
from documents.storage.markup import read_tag
from documents.storage.partition import find_start_tag
from documents.storage.partition_rows import PackedRow, find_element, read_packed
from search.index.cards import Cards
from search.index.view import View
from search.index.xml_text import XmlText
from search.results.excerpts import Excerpt
from search.storage.hits import DocumentRow, NodeRow, read_document_rows, read_nodes


class Wanted(NamedTuple):
    """Of one document."""

    view: View
    excerpts: list[Excerpt]
    nodes: list[int]  # By their elements' ids.


class Source:
    """A document, with at least what is wanted of it."""

    xml: XmlText

    def __init__(self, row: DocumentRow, access: Access) -> None:
        self.row, self.described = row, access.describe(*row[:4])
        self.shows_root = access.sees_root(row.key, row.collection)

    def node(self, element: int) -> NodeRow:
        raise NotImplementedError

    def anchor(self, element: int) -> str:
        """Of an element that has one."""
        raise NotImplementedError


class _OnCards(Source):
    def __init__(self, row: DocumentRow, access: Access, cards: Cards) -> None:
        super().__init__(row, access)
        self._cards, self.xml = cards, cards.xml

    def node(self, element: int) -> NodeRow:
        return self._cards.node(self.row.key, element)

    def anchor(self, element: int) -> str:
        return self._cards.anchor(self.row.key, element)


class _InRows(Source):
    def __init__(
        self,
        row: DocumentRow,
        access: Access,
        partitions: list[PackedRow],
        nodes: Mapping[tuple[int, int], NodeRow],
    ) -> None:
        super().__init__(row, access)
        self._partitions = [one for one in partitions if one.document == row.key]
        self._nodes, self.xml = nodes, XmlText.of(self._partitions)

    def node(self, element: int) -> NodeRow:
        return self._nodes[self.row.key, element]

    def anchor(self, element: int) -> str:
        return anchor_in(read_tag(self._start_tag(element)), self.row.anchor_names)

    def _start_tag(self, element: int) -> str:
        for one in self._partitions:
            if tag := find_start_tag(one.arrays, one.xml, element):
                return tag
        stored, index = find_element(self.row.key, element)
        return stored.partition.start_tag(index)


def read_sources(wanted: Mapping[int, Wanted], access: Access) -> dict[int, Source]:
    """By the documents' keys."""
    sources: dict[int, Source] = {}
    lacking = []
    for row in read_document_rows(wanted):
        cards = wanted[row.key].view.cards()
        if cards and cards.holds(row.key, row.generation):
            sources[row.key] = _OnCards(row, access, cards)
        else:
            lacking.append(row)
    if lacking:
        asked = {row.key: wanted[row.key] for row in lacking}
        keys = {one.view.partition_at(at.first) for one in asked.values() for at in one.excerpts}
        rows = read_packed(keys), read_nodes({key: one.nodes for key, one in asked.items()})
        sources |= {row.key: _InRows(row, access, *rows) for row in lacking}
    return sources
