"""The views that one request searches. Call it inside `core.database.snapshot`."""

import time
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import Ints, Mask
from core.cache import cache
from core.errors import InputError, NotFoundError
from documents.access.mask import PUBLIC, WHOLE, Rules
from documents.access.names import find_collection, find_document
from documents.access.rules import Access
from documents.models import OutlineNode
from search.index.view import View
from search.index.view_files import load_assembly, shared_assembly
from search.models import Placement
from search.storage.shards import ShardRow, read_shards

# An edited shard is each process's own until it has been left alone for so long.
SETTLING_SECONDS = 10


class Part(NamedTuple):
    """A view, and the range of its ordinals that the request is about."""

    view: View
    collection: int
    low: int
    high: int

    @property
    def is_whole(self) -> bool:
        return self.low == 0 and self.high == len(self.view.skeleton)

    def holds(self, ordinals: Ints) -> Mask:
        return (ordinals >= self.low) & (ordinals < self.high)

    def cut_within(self, root: int) -> range | None:
        """The part of a document that is in range, counted from its root. None is all of it."""
        is_cut = self.low > root or self.high < self.view.skeleton.end[root]
        return range(self.low - root, self.high - root) if is_cut else None

    def documents(self) -> range:
        """The indexes, among the view's documents, of those in range."""
        if self.is_whole:
            return range(len(self.view.documents))
        first, last = self.view.skeleton.document_of(np.array([self.low, self.high - 1]))
        return range(first, last + 1)


def open_corpus(
    access: Access,
    collection: str | None = None,
    document: str | None = None,
    node: int | None = None,
) -> list[Part]:
    """All that `access` shows, or only one collection or document (by name or key) or node."""
    shards = [shard for shard in read_shards() if access.rules(shard.collection)]
    if collection is not None:
        wanted = find_collection(access, collection).pk
        shards = [shard for shard in shards if shard.collection == wanted]
    inside = None if node is None else access.node(node)
    key = inside.document_id if inside else None
    if document is not None:
        key = find_document(access, document, collection).pk
        if inside and inside.document_id != key:
            raise InputError(_("That node is not in that document."))
    if key is not None:
        placed = Placement.objects.get(document=key).shard_id
        shards = [shard for shard in shards if shard.id == placed]
    parts = []
    for shard in shards:
        view = _view(shard, access.rules(shard.collection))
        if len(view.documents):
            parts.append(Part(view, shard.collection, *_bounds(view, key, inside)))
    return parts


def _view(shard: ShardRow, rules: Rules) -> View:
    if rules == WHOLE:
        return _whole(shard)
    if rules == PUBLIC and not (shared := _whole(shard)).has_restricted_parts:
        return shared
    return cache.latest(
        ("view", shard.id, rules), shard.generation, lambda: _whole(shard).restricted(rules)
    )


def _whole(shard: ShardRow) -> View:
    key, place = ("view", shard.id), (shard.id, shard.generation)
    held = cache.find(key)
    if held and held[0] == shard.generation:
        view = held[1]
    else:
        previous = held[1].assembly if held else None
        view = cache.latest(key, place[1], lambda: View(*place, *load_assembly(*place, previous)))
    if not view.is_shared and time.monotonic() - view.made_at > SETTLING_SECONDS:
        view.made_at = time.monotonic()
        assembly = shared_assembly(*place, view.assembly, view.sources)
        if assembly is not view.assembly:
            view = cache.keep(key, (place[1], View(*place, assembly, view.sources)))[1]
    return view


def _bounds(view: View, document: int | None, node: OutlineNode | None) -> tuple[int, int]:
    skeleton = view.skeleton
    if document is None:
        return 0, len(skeleton)
    place = int(view.documents.searchsorted(document))
    top: int | None = int(skeleton.roots[place])
    if node is not None:
        top = skeleton.find(place, node.source_element)
    if top is None:
        raise NotFoundError(_("There is no such outline node."))
    return top, int(skeleton.extent(np.array([top]))[0])


def searched_languages(parts: Iterable[Part]) -> frozenset[str]:
    return frozenset().union(*{part.view.languages for part in parts}) or frozenset([""])
