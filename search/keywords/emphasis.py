"""How much a word counts for where it stands, going by the names that XML vocabularies use."""

import re

import numpy as np

from core.arrays import Floats, Ints, covered
from documents.storage.flags import BLOCK
from documents.storage.skeleton import Skeleton
from search.index.view import View
from search.keywords.units import blocks_of

# A word's score falls by this for each level of blocks between it and the hit.
DECAY = 0.85
HEADING = 2.5
CITED = 0.4

_HEADINGS = re.compile(
    r"(title|head|heading|caption|headline|subject|keyword|kwd|topic|descriptorname|제목)$"
)
_BIBLIOGRAPHIES = frozenset(
    ["ref-list", "listbibl", "bibliography", "bibliolist", "references", "referencelist"]
)
_KINDS = np.array([1.0, HEADING, CITED])
_DECAYS = DECAY ** np.arange(256)


def weights_below(view: View, elements: Ints, hits: Ints) -> Floats:
    """For words in these elements, what they count for in these hits."""
    kind, depth = view.per_element(_tables)
    levels = np.maximum(depth.take(elements), hit_depth := depth.take(hits)) - hit_depth
    return _KINDS.take(kind.take(elements)) * _DECAYS.take(levels)


def _tables(skeleton: Skeleton) -> tuple[Ints, Ints]:
    """For each element, its index in `_KINDS` and the depth of its block."""
    names = [name.lower() for name in skeleton.names]
    is_heading = np.array([bool(_HEADINGS.search(name)) for name in names], dtype=np.uint8)
    kind, depth = is_heading.take(skeleton.name), skeleton.depth.copy()
    inline = np.flatnonzero(~skeleton.flags & BLOCK)
    blocks = blocks_of(skeleton, inline)
    kind[inline], depth[inline] = kind[blocks], depth[blocks]
    lists = np.flatnonzero(
        np.array([name in _BIBLIOGRAPHIES for name in names]).take(skeleton.name)
    )
    if len(lists):
        kind[covered(lists, skeleton.end[lists], len(skeleton)) > 0] = 2
    return kind, depth
