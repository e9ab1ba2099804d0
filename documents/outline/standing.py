"""What decides who may see an outline node: its kind, and the kinds and marks above it."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask
from documents.models import Document
from documents.outline.draft import Draft
from documents.outline.layout import Node
from documents.outline.shape import Shape
from documents.profiles.kinds import kind_name, kind_ranks

# The rank of a kind that the profile does not list: no grant by name reaches it.
UNKNOWN = 32_767


class Standings(NamedTuple):
    """For each node of a shape."""

    level_name: Ints  # Of strings.
    kind_rank: Ints
    is_restricted: Mask


class KindOrder:
    def __init__(self, document: Document) -> None:
        names = document.profile["level_names"]
        self.ranks = kind_ranks(document.profile.get("kinds"), names)
        self._level_names = list(map(kind_name, names))

    def _of_level(self, level: int) -> str:
        return self._level_names[level] if level < len(self._level_names) else ""

    def settle(self, node: Node, real_parent: Node) -> None:
        """For one node that an edit has placed."""
        node.level_name = node.kind or self._of_level(node.level)
        own = self.ranks.get(node.level_name, UNKNOWN) if node.element else 0
        node.kind_rank = max(own, real_parent.kind_rank)
        node.is_restricted |= real_parent.is_restricted

    def standings(self, draft: Draft, shape: Shape) -> Standings:
        levels = range(int(shape.level.max()) + 1)
        names = [*draft.kinds, *map(self._of_level, levels)]
        is_given = shape.source >= 0
        own = draft.kind[shape.source] * is_given
        name = np.where(own > 0, own, len(draft.kinds) + shape.level.astype(np.int32))
        rank = np.array([self.ranks.get(one, UNKNOWN) for one in names])[name] * is_given
        is_restricted = draft.is_restricted[shape.source] & is_given
        for level in levels[1:]:
            row = np.flatnonzero(shape.level == level)
            rank[row] = np.maximum(rank[row], rank[shape.parent[row]])
            is_restricted[row] |= is_restricted[shape.parent[row]]
        return Standings(np.array(names, dtype=object)[name], rank, is_restricted)
