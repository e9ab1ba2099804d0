"""Puts hits in the order of their dates or titles."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Ints
from search.index.fields.catalogue import filing_key
from search.index.fields.table import fields_of
from search.index.view import View
from search.storage.hits import read_titles

_UNDATED = 2**62


class _Titles(NamedTuple):
    keys: list[str]  # Sorted, and then one for what has no title.
    node_rank: Ints  # Index in `keys`; the last is for an element in no node.


def first_in_order(
    hits: Sequence[tuple[View, Ints]], sort: str, count: int, one_per_document: bool
) -> list[tuple[int, int]]:
    """For each of the first hits, its entry of `hits` and its place in that entry."""
    best: list[tuple[Any, int, int, int]] = []
    for at, (view, ordinals) in enumerate(hits):
        titles = view.derived(_titles) if sort == "title" else None
        if titles:
            ranks = titles.node_rank[view.skeleton.nearest_nodes(ordinals)]
        else:
            ranks = _date_ranks(view, ordinals, sort == "-date")
        order = ranks.argsort(kind="stable")
        documents = view.documents[view.skeleton.document_of(ordinals)]
        if one_per_document:
            order = order[np.sort(np.unique(documents[order], return_index=True)[1])]
        for place in order[:count].tolist():
            key = titles.keys[ranks[place]] if titles else ranks.item(place)
            best.append((key, documents.item(place), at, place))
    return [(at, place) for _key, _document, at, place in sorted(best)[:count]]


def _date_ranks(view: View, ordinals: Ints, is_descending: bool) -> Ints:
    """By the start of the earliest date, then its end."""
    table = fields_of(view)
    ranks = np.full(len(table.dated_document) + 1, _UNDATED)
    np.minimum.at(
        ranks, table.date_owner, (table.first_day.astype(np.int64) << 32) + table.last_day
    )
    ranks[:-1] *= -1 if is_descending else 1
    return ranks[table.nearest_dated(ordinals)]


def _titles(view: View) -> _Titles:
    """A part that is an entry has its own title. Any other goes by the top of its outline."""
    skeleton, has_entries = view.skeleton, fields_of(view).has_entries
    places = skeleton.document_of(skeleton.nodes)
    titled = np.flatnonzero(has_entries[places] | (skeleton.node_parent < 0))
    labels = read_titles(view.documents.tolist(), view.documents[has_entries].tolist())
    owners = view.documents[places[titled]].tolist(), skeleton.ids[skeleton.nodes[titled]].tolist()
    own = [filing_key(labels.get(owner, "")) for owner in zip(*owners, strict=True)]
    keys = sorted(set(own))
    numbers = {key: number for number, key in enumerate(keys)}
    ranks = np.array([*map(numbers.__getitem__, own), len(keys)], dtype=np.int32)
    nearest = titled.searchsorted(np.arange(len(places)), "right") - 1
    return _Titles([*keys, "\U0010ffff"], ranks[np.append(nearest, -1)])
