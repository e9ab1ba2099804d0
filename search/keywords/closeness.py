"""How near two words of a query come in a hit."""

import numpy as np

from core.arrays import Floats
from core.compiled.kernel import Int32s, SpacedFloat64s, SpacedInt32s, WrittenFloat64s, kernel
from core.compiled.ordered import seek, stable_order
from search.keywords.units import Ranges
from search.matching.occurrences import NO_POSITION, Occurrences

REACH = 12


def add_closeness(
    scores: Floats, hits: Ranges, one: Occurrences, other: Occurrences, weight: float
) -> None:
    """All of the weight if `other` follows at once, and none beyond `REACH`. Reversed order costs
    one place."""
    if len(one.keys) and len(other.keys):
        _add_closeness(scores, weight, *hits, one.keys, *one[2:5], other.keys, *other[2:5])


@kernel
def _add_closeness(
    scores: WrittenFloat64s,
    weight: float,
    starts: Int32s,
    stops: Int32s,
    keys: Int32s,
    positions: Int32s,
    lengths: SpacedInt32s,
    weights: SpacedFloat64s,
    other_keys: Int32s,
    other_positions: Int32s,
    other_lengths: SpacedInt32s,
    other_weights: SpacedFloat64s,
) -> None:
    at = low = 0
    for hit in range(len(starts)):
        at, low = seek(keys, starts[hit], at), seek(other_keys, starts[hit], low)
        # Occurrences are in the order of their elements, which is not quite that of the text.
        order = stable_order(other_positions[low : seek(other_keys, stops[hit], low)])
        others = np.empty(len(order), np.int32)
        for place in range(len(order)):
            others[place] = other_positions[low + order[place]]
        best, after = 0.0, 0
        for one in range(at, seek(keys, stops[hit], at)):
            position = positions[one]
            after = seek(others, position, after)
            for place in range(max(after - 1, 0), min(after + 1, len(others))):
                other = low + order[place]
                if place == after:
                    gap = max(others[place] - position - lengths[one], 0)
                else:
                    gap = max(position - others[place] - other_lengths[other], 0) + 1
                if gap < REACH and min(position, others[place]) != NO_POSITION:
                    best = max(best, weights[one] * other_weights[other] / (gap + 1))
        scores[hit] += weight * best
