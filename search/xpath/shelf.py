"""Finds or makes the node tables that hold a view's documents as its reader sees them.

A shard has one table in a view file. It serves each document that has not changed since, and of
which nothing is hidden. The others get small tables in memory, made from the reader's own XML.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask
from core.cache import cache
from core.files import mapped
from core.files.mapped import Arrays, ViewFile
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from search.index.view import View
from search.storage.shards import shard_documents, shard_of, shard_source
from search.xpath.columns.decoder import decode
from search.xpath.columns.table import NodeTable
from search.xpath.forests import NodeForest
from search.xpath.sources import read_documents

KIND = "nodes-2"
# When this share of a shard's elements is wanted and not in its file, the file is made again.
STALE_SHARE = 0.25
MOST_SMALL_TABLES = 6


class _Standing(NamedTuple):
    """Of a view's documents."""

    shard: int
    generations: Ints
    sizes: Ints
    is_whole: Mask


def node_forests(view: View, wanted: Mask, access: Access) -> list[NodeForest]:
    """Each of the wanted documents is in one of them."""
    slot, generation = view.key
    standing = cache.latest(("standing", slot), generation, lambda: _standing(view, access))
    forests, left = [], wanted.copy()

    def use(table: NodeTable, allowed: Mask | bool = True) -> None:
        if (documents := _held(table, view, standing) & left & allowed).any():
            forests.append(NodeForest(view, documents, table))
            left[documents] = False

    if (wanted & standing.is_whole).any() and (table := _shard_table(view, standing, wanted)):
        use(table, standing.is_whole)
    if left.any():
        small = [t for t in cache.find(("small", slot)) or () if _held(t, view, standing).any()]
        if len(small) >= MOST_SMALL_TABLES:
            small = sorted(small, key=lambda table: -len(table.elements))[: MOST_SMALL_TABLES // 2]
        for table in small:
            use(table)
        if left.any():
            small.append(NodeTable(_columns(view.documents[left], access)))
            use(cache.keep(("small", slot), tuple(small))[-1])
    return forests


def prepare_columns(view: View) -> None:
    """Has the shard's file made, unless it is fresh enough. Takes a view of everything."""
    _shard_table(view, _standing(view, Access.everything()), np.ones(len(view.documents), bool))


def open_columns(view: View) -> bool:
    """Maps the shard's file, and says whether it is fresh enough."""
    standing = _standing(view, Access.everything())
    return not _is_stale(_stored(standing.shard), view, standing, standing.is_whole)


def _standing(view: View, access: Access) -> _Standing:
    shard, skeleton = shard_of(view.documents.item(0)), view.skeleton
    assert shard is not None
    rows = shard_documents(shard)
    is_whole = np.ones(len(view.documents), dtype=bool)
    if skeleton.is_restricted:
        is_whole[:] = list(map(access.sees_whole, read_documents(view.documents.tolist())))
    generations = rows[rows[:, 0].searchsorted(view.documents), 1]
    return _Standing(shard, generations, skeleton.end[skeleton.roots] - skeleton.roots, is_whole)


def _held(table: NodeTable, view: View, standing: _Standing) -> Mask:
    own = table.documents.searchsorted(view.documents)
    return table.generations.take(own, mode="clip") == standing.generations


def _is_stale(table: NodeTable | None, view: View, standing: _Standing, wanted: Mask) -> bool:
    lacking = wanted & standing.is_whole
    if table:
        lacking &= ~_held(table, view, standing)
    return bool(
        lacking.any() and standing.sizes[lacking].sum() > STALE_SHARE * standing.sizes.sum()
    )


def _shard_table(view: View, standing: _Standing, wanted: Mask) -> NodeTable | None:
    shard, key = standing.shard, ("nodes", standing.shard)
    table = cache.find(key)
    if table is None or _is_stale(table, view, standing, wanted):
        table = _stored(shard) or table  # Another process may have made it.
        if _is_stale(table, view, standing, wanted):
            arrays = _columns(shard_documents(shard)[:, 0], Access.everything())
            file = ViewFile(shard_source(shard), KIND, view.key[1])
            table = cache.keep(key, NodeTable(mapped.write(file, arrays)))
    return table


def _stored(shard: int) -> NodeTable | None:
    file = mapped.newest(shard_source(shard), KIND)
    arrays = mapped.read(file) if file else None
    return cache.keep(("nodes", shard), NodeTable(arrays)) if arrays else None


def _columns(keys: Ints, access: Access) -> Arrays:
    generations = []

    def xml_of(document: Document) -> Iterator[str]:
        generations.append(document.generation)
        return Content(document, access).document_xml()

    arrays = decode(map(xml_of, read_documents(keys.tolist())))
    return arrays | {"documents": keys, "generations": np.array(generations, dtype=np.int64)}
