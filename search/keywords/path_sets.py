"""Ranks documents by path node sets, before any hit is looked for.

The path node set of a word in a partition holds the elements with the word and their ancestors.
Words whose sets resemble each other are likely to meet in a small fragment.
"""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints, distinct, first_of_runs, gaps, joined
from documents.storage.skeleton import Skeleton
from search.index.emphasis import DECAY, blocks_of, weights_below
from search.index.impacts import USUAL_FRAGMENT
from search.keywords.scores import Searched, Statistics, saturated
from search.keywords.units import nodes_at_level
from search.query.plan import Group

HASHES = 50
BEST_PARTITIONS = 3
PARTITION_LEVEL = 1

# Fixed, so that a ranking is the same on every run.
_MULTIPLIERS = np.random.default_rng(2006).integers(2**31, size=HASHES, dtype=np.uint32) * 2 + 1


def signatures(members: Ints, starts: Ints) -> Ints:
    """The MinHash signature, in a 16-bit space, of each set that starts in `members`."""
    mixed = (members.astype(np.uint32) + 1) * np.uint32(0x9E3779B1)
    hashes = (mixed ^ mixed >> 15)[:, np.newaxis] * _MULTIPLIERS >> 16
    return np.minimum.reduceat(hashes.astype(np.uint16), starts)


def resemblances(sets: Sequence[tuple[Ints, Ints]], count: int) -> Floats:
    """|intersection| / |union| in each of `count` partitions, over the words that it has.

    Each word gives its members' partitions, sorted, and the members. Where every set is smaller
    than a signature, the sets themselves are compared.
    """
    sizes = np.array([np.bincount(partition, minlength=count) for partition, _members in sets])
    present = np.count_nonzero(sizes, axis=0)
    pairs = np.sort(joined([(part.astype(np.int64) << 32) + members for part, members in sets]))
    first = np.flatnonzero(first_of_runs(pairs))
    partition = pairs[first] >> 32
    in_all = gaps(first, len(pairs)) == present[partition]
    union = np.maximum(np.bincount(partition, minlength=count), 1)
    result = np.bincount(partition, in_all, count) / union

    is_large = sizes.max(axis=0) >= HASHES
    place = np.cumsum(is_large) - 1
    lowest = np.full((np.count_nonzero(is_large), HASHES), 2**16 - 1, dtype=np.uint16)
    highest = np.zeros_like(lowest)
    for partition, members in sets:
        if len(large := partition[is_large[partition]]):
            starts = np.flatnonzero(first_of_runs(large))
            rows, signed = place[large[starts]], signatures(members[is_large[partition]], starts)
            lowest[rows] = np.minimum(lowest[rows], signed)
            highest[rows] = np.maximum(highest[rows], signed)
    result[is_large] = (lowest == highest).mean(axis=1)
    return result


def with_ancestors(skeleton: Skeleton, elements: Ints) -> Ints:
    layers = [distinct(elements)]
    while len(layers[-1]):
        parents = distinct(skeleton.parent[layers[-1]])
        layers.append(parents[parents >= 0])
    return distinct(joined(layers))


def _tops(skeleton: Skeleton, elements: Ints) -> Ints:
    nodes = nodes_at_level(skeleton, elements, PARTITION_LEVEL)
    return np.where(nodes >= 0, nodes, skeleton.roots[skeleton.document_of(elements)])


def document_scores(searched: Searched, groups: list[Group], statistics: Statistics) -> Floats:
    """For each of the view's documents, the mean of its best partitions."""
    view = searched.part.view
    skeleton = view.skeleton
    # A root stands for all that is in no subtree of that level.
    tops = distinct(joined([skeleton.roots, _tops(skeleton, skeleton.nodes)]))
    sets, term_score, words_held = [], np.zeros(len(tops)), np.zeros(len(tops), dtype=np.int32)
    for group in groups:
        found = searched.found[group]
        members = with_ancestors(skeleton, found.elements)
        partition = tops.searchsorted(_tops(skeleton, members))
        order = partition.argsort(kind="stable")
        sets.append((partition[order], skeleton.ids[members[order]]))
        blocks, block = np.unique(blocks_of(skeleton, found.elements), return_inverse=True)
        weights = found.weights * weights_below(view.assembly, found.elements, blocks[block])
        lengths = view.token_counts(blocks, skeleton.end[blocks])
        scores = saturated(np.bincount(block, weights, len(blocks)), lengths, USUAL_FRAGMENT)
        best = np.zeros(len(tops))
        np.maximum.at(best, tops.searchsorted(_tops(skeleton, blocks)), scores)
        term_score += statistics.idf[group] * best
        words_held += best > 0

    document = skeleton.document_of(tops)
    height = np.maximum.reduceat(skeleton.depth, skeleton.roots)[document].astype(np.int32)
    penalty = np.where(words_held < len(groups), DECAY ** (height - PARTITION_LEVEL + 1), 1.0)
    score = resemblances(sets, len(tops)) * term_score * penalty
    order = np.lexsort((-score, document))
    place = np.arange(len(tops)) - document.searchsorted(document)
    chosen = order[(place < BEST_PARTITIONS) & (score[order] > 0)]
    count = np.bincount(document[chosen], minlength=len(skeleton.roots))
    return np.bincount(document[chosen], score[chosen], len(count)) / np.maximum(count, 1)
