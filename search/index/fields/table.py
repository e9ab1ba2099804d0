"""The field values that a view shows, as arrays. A *node* here is an index in `skeleton.nodes`."""

import time
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np
import orjson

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
        valued = list(_own_fields(view, documents))
        self._keep_as_json(valued, len(skeleton.nodes))
        rows = [
            (node, numbers.setdefault((name, text), len(numbers)))
            for node, fields in valued
            for name, texts in fields.items()
            for text in texts
        ]
        self.spellings = list(numbers)
        self.keys: dict[Key, int] = {}
        keys = [self.keys.setdefault((n, text.casefold()), len(self.keys)) for n, text in numbers]
        self.spelling_key = np.array(keys, dtype=np.int32)
        self.row_node, self.row_spelling = np.array(rows, dtype=np.int32).reshape(-1, 2).T.copy()
        is_date = self.named("date")[self.row_spelling]
        self._list_holders(skeleton, np.flatnonzero(~is_date))
        self._list_dates(skeleton, np.flatnonzero(is_date))

        owners = skeleton.nodes[self.row_node]
        # For each document, whether its parts are things in their own right, as folders are.
        self.has_entries = np.isin(view.documents, aligned_documents(documents))
        self.has_entries[skeleton.document_of(owners[skeleton.depth[owners] > 0])] = True

    def _keep_as_json(self, valued: list[tuple[int, Fields]], node_count: int) -> None:
        """A hit's fields are read from this in a tenth of the time that its rows would take."""
        encoded = [orjson.dumps(fields) for _node, fields in valued]
        sizes = np.zeros(node_count, dtype=np.int32)
        sizes[[node for node, _fields in valued]] = list(map(len, encoded))
        self._json, self._json_start = b"".join(encoded), offsets(sizes)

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

    def own_fields(self, nodes: Iterable[int]) -> list[Fields]:
        """Of those that have any."""
        starts, content = self._json_start.data, self._json
        return [
            orjson.loads(some)
            for node in nodes
            if (some := content[starts[node] : starts[node + 1]])
        ]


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
