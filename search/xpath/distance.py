"""`Distance(...)`: the edges between two elements, through their lowest common ancestor."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, Ints
from documents.storage.skeleton import Skeleton

_NONE = np.iinfo(np.int64).max


def nearest_distances(skeleton: Skeleton, sources: Ints, targets: Ints) -> Floats:
    """From each source to the nearest target other than itself; NaN if its document has none."""

    def rank(elements: Ints) -> Ints:
        return skeleton.depth[elements].astype(np.int64) << 32 | elements

    # The two highest targets in each subtree: the second serves a source that is itself the first.
    first, second = np.full((2, len(skeleton)), _NONE)
    target_rank, source_rank = rank(targets), rank(sources)
    for which, above in _climb(skeleton, targets):
        np.minimum.at(first, above, target_rank[which])
    for which, above in _climb(skeleton, targets):
        is_other = first[above] != target_rank[which]
        np.minimum.at(second, above[is_other], target_rank[which][is_other])

    distances = np.full(len(sources), np.nan)
    for up, (which, above) in enumerate(_climb(skeleton, sources)):
        highest = np.where(first[above] == source_rank[which], second[above], first[above])
        down = np.where(highest == _NONE, np.nan, (highest >> 32) - skeleton.depth[above])
        distances[which] = np.fmin(distances[which], up + down)
    return distances


def _climb(skeleton: Skeleton, elements: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The elements, then their parents, and so on; each time with the indexes of those left."""
    which = np.arange(len(elements))
    while len(which):
        yield which, elements
        parents = skeleton.parent[elements]
        which, elements = which[parents >= 0], parents[parents >= 0]
