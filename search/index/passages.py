"""Turns the spans of a window into the passages, pieces and jumps of a segment."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, covered, first_of_runs, offsets
from documents.text.items import Seam
from documents.text.spans import Spans


class Pieces(NamedTuple):
    counts: Ints  # For each passage.
    first: Ints  # Spans.
    length: Ints


def find_pieces(spans: Spans, is_shown: Mask, boundaries: Ints, passages: Ints) -> Pieces:
    """Of these passages. `is_shown` says which seams a snippet needs."""
    stop = spans.start + spans.length
    starts = is_shown | (spans.seam >= Seam.SEAL)
    starts[1:] |= spans.lead[1:] != stop[:-1]
    starts[:1] = True
    first = np.flatnonzero(starts)
    length = stop[np.append(first[1:], len(stop)) - 1] - spans.start[first]
    bounds = first.searchsorted(np.append(boundaries, len(stop)))
    low, high = bounds[passages], bounds[passages + 1]
    kept = covered(low, high, len(first)) > 0
    return Pieces(high - low, first[kept], length[kept])


def place_jumps(spans: Spans, word_span: Ints, word_passage: Ints, boundaries: Ints) -> Ints:
    """Both ends of each jump among these words: 2n before word n, and 2n + 1 after it."""
    if not (len(spans.jumps) and len(word_span)):
        return spans.jumps[:0]
    passage = boundaries.searchsorted(spans.jumps) - 1
    following = word_span.searchsorted(spans.jumps)
    is_after = (following > 0) & (word_passage[following - 1] == passage)
    is_before = word_passage.take(following, mode="clip") == passage
    places = 2 * following - is_after
    is_placed = (is_after | is_before).all(axis=1)
    return places[is_placed & (places[:, 0] != places[:, 1])]


def jump_columns(places: Ints, position: Ints, width: Ints, sizes: Ints) -> dict[str, Ints]:
    """`position` and `width` are those of each word; `sizes` counts each partition's positions."""
    word = places >> 1
    source, target = (position[word] + width[word] * (places & 1)).astype(np.int64).T
    jumps = np.sort(source << 32 | target)
    jumps = jumps[first_of_runs(jumps)]
    starts = offsets(sizes)
    counts = np.diff((jumps >> 32).searchsorted(starts, "right"))
    first = starts[:-1].repeat(counts)
    return {
        "jumps": counts,
        "jump_source": (jumps >> 32).astype(np.int32) - first,
        "jump_target": jumps.astype(np.int32) - first,
    }
