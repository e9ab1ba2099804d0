"""SS: the elements of each document that are most like the example's root."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, first_of_runs, joined, spread
from search.index.view import View
from search.similarity.comparison import Comparison


class Anchors(NamedTuple):
    """In document order. Where structure counts, a document has all that tie; otherwise one."""

    ordinals: Ints
    documents: Ints  # Keys.
    ss: Ints
    is_plain: Mask  # One of the two roots is a leaf, so SS is the whole score.
    lengths: Ints  # In tokens, of plain anchors.


def find_anchors(comparison: Comparison) -> Anchors:
    """Scores only the elements that the index shows to have a like word or a like name."""
    part, root = comparison.part, comparison.pattern.root
    is_like = comparison.tag_scores[0] > 0
    names = comparison.skeleton.name
    totals = comparison.root_word_totals()
    is_candidate = totals != 0 if len(root.words) else np.zeros(len(names), dtype=bool)
    if comparison.pattern.is_leaf and part.is_whole:
        shortest, their_names = part.view.derived(_shortest_of_each_name)
        is_candidate[shortest[is_like.take(their_names)]] = True
    else:
        for name in np.flatnonzero(is_like).tolist():
            is_candidate |= names == name
    elements = part.low + np.flatnonzero(is_candidate[part.low : part.high]).astype(np.int32)
    return _best(comparison, elements, comparison.weigh(root, elements, totals[elements])[0])


def scan_for_anchors(comparison: Comparison) -> Anchors:
    """Scores every element, a document at a time."""
    part, skeleton = comparison.part, comparison.skeleton
    found = []
    for root in skeleton.roots[part.documents()].tolist():
        elements = np.arange(
            max(root, part.low), min(skeleton.end[root], part.high), dtype=np.int32
        )
        scores = comparison.node_similarities(comparison.pattern.root, elements)[0]
        found.append(_best(comparison, elements, scores))
    return Anchors(*map(joined, zip(*found, strict=True)))


def _best(comparison: Comparison, elements: Ints, scores: Ints) -> Anchors:
    view = comparison.part.view
    skeleton = view.skeleton

    def highest(values: Ints) -> Mask:
        """Which have the highest value of their document."""
        starts = elements.searchsorted(skeleton.roots)
        starts = starts[first_of_runs(starts) & (starts < len(elements))]
        return values == spread(np.maximum.reduceat(values, starts), starts, len(values))

    if comparison.pattern.skips_leaves:
        scores = scores * (skeleton.end[elements] > elements + 1)
    is_best = highest(scores) & (scores > 0)
    elements, scores = elements[is_best], scores[is_best]
    is_plain = comparison.pattern.is_leaf | (skeleton.end[elements] == elements + 1)
    lengths = np.where(is_plain, _lengths(view, elements), 0)
    kept = highest(np.where(is_plain, -((lengths.astype(np.int64) << 32) | elements), 1))
    documents = view.documents[skeleton.document_of(elements[kept])]
    return Anchors(elements[kept], documents, scores[kept], is_plain[kept], lengths[kept])


def _lengths(view: View, elements: Ints) -> Ints:
    return view.token_counts(elements, view.skeleton.end[elements])


def _shortest_of_each_name(view: View) -> tuple[Ints, Ints]:
    """In each document. Of the elements that match by name alone, no other can be chosen."""
    skeleton = view.skeleton
    elements = np.arange(len(skeleton), dtype=np.int32)
    groups = skeleton.document_of(elements) * len(skeleton.names) + skeleton.name
    order = np.lexsort((_lengths(view, elements), groups))
    shortest = elements[order[first_of_runs(groups[order])]]
    return shortest, skeleton.name[shortest]
