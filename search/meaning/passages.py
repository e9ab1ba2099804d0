"""The passages of a view that get a vector, each with a key for exactly the text that it shows."""

from typing import NamedTuple

import numpy as np

from core.arrays import Ints, offsets, ranges
from documents.text.items import Seam
from search.index.view import View

# Fewer words are mostly a name, a number or a label.
FEWEST_TOKENS = 3


class Passages(NamedTuple):
    number: Ints  # Among the view's passages.
    owner: Ints  # The element in which it starts.
    tokens: Ints
    partition: Ints
    # Made of its visible pieces, so a reader for whom one is hidden has another key.
    key: Ints


def passages_of(view: View) -> Passages:
    text = view.text
    first_run = text.run_start.searchsorted(text.passage_position)
    tokens = np.diff(offsets(text.run_length)[np.append(first_run, len(text.run_start))])
    index = np.flatnonzero((tokens >= FEWEST_TOKENS) & (text.passage_seam < Seam.READING))
    place = text.partition_position.searchsorted(text.passage_position[index], "right") - 1
    partition = text.partition_key[place]

    counts = text.passage_pieces[index].astype(np.int32)
    pieces = ranges(text.passage_piece[index], counts)
    start, length = (one[pieces].astype(np.uint64) for one in (text.piece_start, text.piece_length))
    mixed = _mixed(_mixed(partition.repeat(counts).astype(np.uint64)) + (start << 32) + length)
    sums = np.append(np.uint64(0), np.cumsum(mixed * (length > 0)))
    key = np.diff(sums[offsets(counts)])
    found = index, text.run_owner[first_run[index]], tokens[index], partition, key
    return Passages(*(column[key != 0] for column in found))


def _mixed(values: Ints) -> Ints:
    """The finaliser of SplitMix64."""
    values = (values ^ values >> 30) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> 27) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> 31
