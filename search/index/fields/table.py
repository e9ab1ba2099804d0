"""The field values that a view shows, as arrays. A *node* here is an index in `skeleton.nodes`."""

import time
from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from core.arrays import Ints, distinct, offsets
from documents.fields.dates import days_of
from documents.fields.values import Fields, own_fields, readable_sources
from documents.storage.field_rows import read_documents_values
from documents.storage.flags import SPANS
from documents.storage.skeleton import Skeleton
from search.index.corpus import SETTLING_SECONDS
from search.index.view import View
from search.storage.hits import aligned_documents

# A field's name and a value, of which all spellings that differ only in case are one.
Key = tuple[str, str]
SMALL_SHARE = 1 / 8
_NAME, _TEXT = itemgetter(0), itemgetter(1)


def fields_of(view: View) -> "FieldTable":
    return view.derived(FieldTable)


def fields_at(view: View, ordinals: list[int]) -> "FieldTable":
    """A table with at least these elements' documents.

    A view that is new may soon be replaced by the next edit, so it is not worth a whole table.
    """
    if not view.has_derived(FieldTable) and time.monotonic() - view.made_at < SETTLING_SECONDS:
        skeleton = view.skeleton
        places = distinct(skeleton.document_of(np.array(ordinals, dtype=np.int32)))
        sizes = np.diff(skeleton.document_edges)
        if sizes[places].sum() <= SMALL_SHARE * len(skeleton):
            return FieldTable(view, view.documents[places])
    return fields_of(view)


class FieldTable:
    """A *row* gives a node one of its own values. Rows are in the order of their nodes."""

    def __init__(self, view: View, only: Ints | None = None) -> None:
        """With `only`, the documents of other keys have no values."""
        skeleton, documents = view.skeleton, (view.documents if only is None else only).tolist()
        numbers: dict[tuple[str, str], int] = {}
        rows = [
            (node, numbers.setdefault((name, text), len(numbers)))
            for node, fields in _own_fields(view, documents)
            for name, texts in fields.items()
            for text in texts
        ]
        self.spellings = list(numbers)
        self.keys: dict[Key, int] = {}
        keys = [self.keys.setdefault((n, text.casefold()), len(self.keys)) for n, text in numbers]
        self.spelling_key = np.array(keys, dtype=np.int32)
        self.row_node, self.row_spelling = np.array(rows, dtype=np.int32).reshape(-1, 2).T.copy()
        self.first_row = offsets(np.bincount(self.row_node, minlength=len(skeleton.nodes)))
        is_date = self.named("date")[self.row_spelling]
        self._list_holders(skeleton, np.flatnonzero(~is_date))
        self._list_dates(skeleton, np.flatnonzero(is_date))

        owners = skeleton.nodes[self.row_node]
        # For each document, whether its parts are things in their own right, as folders are.
        self.has_entries = np.isin(view.documents, aligned_documents(documents))
        self.has_entries[skeleton.document_of(owners[skeleton.depth[owners] > 0])] = True

    def named(self, *names: str) -> Ints:
        """For each spelling, whether it is of one of these fields."""
        return np.array([name in names for name, _text in self.spellings], dtype=bool)

    def _list_holders(self, skeleton: Skeleton, rows: Ints) -> None:
        """Each key with the ranges of ordinals that have it, of which none lies in another."""
        node, key = self.row_node[rows], self.spelling_key[self.row_spelling[rows]]
        order = key.argsort(kind="stable")
        node, key = node[order], key[order]
        shift = key.astype(np.int64) << 32
        reach = np.maximum.accumulate(shift + skeleton.node_end[node])
        is_outermost = np.ones(len(node), dtype=bool)
        is_outermost[1:] = (shift + skeleton.nodes[node])[1:] >= reach[:-1]
        node, self.holder_key = node[is_outermost], key[is_outermost]
        self.first_holder = offsets(np.bincount(self.holder_key, minlength=len(self.keys)))
        owners = distinct(node)
        self.holder_owner = owners.searchsorted(node)
        self.owner_start, self.owner_end = skeleton.nodes[owners], skeleton.node_end[owners]
        self.owner_document = skeleton.document_of(self.owner_start)

    def _list_dates(self, skeleton: Skeleton, rows: Ints) -> None:
        """Each date, and the stretches of ordinals whose nearest dated node is the same."""
        days = [days_of(self.spellings[at][1]) for at in self.row_spelling[rows].tolist()]
        self.first_day, self.last_day = np.array(days, dtype=np.int32).reshape(-1, 2).T.copy()
        dated = distinct(self.row_node[rows])
        self.date_owner = dated.searchsorted(self.row_node[rows])
        self.dated_document = skeleton.document_of(skeleton.nodes[dated])
        edges = distinct(np.concatenate([[0], skeleton.nodes[dated], skeleton.node_end[dated]]))
        self._edges = edges.astype(np.int32)
        place = np.full(len(skeleton.nodes) + 1, len(dated))
        is_dated = np.zeros(len(place), dtype=bool)
        place[dated], is_dated[dated], is_dated[-1] = np.arange(len(dated)), True, True
        node = skeleton.nearest_nodes(self._edges)
        while len(pending := np.flatnonzero(~is_dated[node])):
            node[pending] = skeleton.node_parent[node[pending]]
        self._dated_from_edge = place[node]

    def nearest_dated(self, ordinals: Ints) -> Ints:
        """As an index in `dated_document`; one past the last for an element that has no date."""
        return self._dated_from_edge.take(self._edges.searchsorted(ordinals, "right") - 1)

    def trail(self, skeleton: Skeleton, ordinal: int) -> list[Fields]:
        """The own fields of the nodes that hold an element, from the nearest up."""
        trail = []
        node = bisect_right(skeleton.nodes.data, ordinal) - 1
        while node >= 0:
            if skeleton.node_end.item(node) > ordinal:
                rows = self.row_spelling[self.first_row.item(node) : self.first_row.item(node + 1)]
                values = map(self.spellings.__getitem__, rows.tolist())
                trail.append(
                    {name: list(map(_TEXT, some)) for name, some in groupby(values, _NAME)}
                )
            node = skeleton.node_parent.item(node)
        return trail


def _own_fields(view: View, documents: list[int]) -> Iterator[tuple[int, Fields]]:
    skeleton, stored = view.skeleton, read_documents_values(documents)
    places = skeleton.document_of(skeleton.nodes)
    owners = zip(
        view.documents[places].tolist(), skeleton.ids[skeleton.nodes].tolist(), strict=True
    )
    valued = [(node, stored[owner]) for node, owner in enumerate(owners) if owner in stored]
    for place, some in groupby(valued, lambda entry: places.item(entry[0])):
        nodes, root, readable = list(some), skeleton.roots.item(place), None
        if skeleton.is_restricted and skeleton.flags.item(root) & SPANS:
            sources = (source for _node, values in nodes for one in values for source in one[3])
            readable = readable_sources(skeleton, root, sources)
        for node, values in nodes:
            yield node, own_fields(values, readable)
