"""A sentence is likelier to answer a question if the text around it is about the question."""

import numpy as np

from core.arrays import Floats, Ints
from search.index.view import View
from search.keywords.scores import Scorer, Searched
from search.keywords.units import Ranges

# In tokens. A longer element, such as a file of records, says nothing about its parts.
LONGEST = 2000


def surroundings_of(view: View, hits: Ints) -> Ints:
    """The nearest element around each that has more words; the hit itself if that is too long."""
    skeleton = view.skeleton

    def lengths(elements: Ints) -> Ints:
        return view.token_counts(elements, skeleton.end[elements])

    around, own = hits.copy(), lengths(hits)
    while (climbs := (lengths(around) == own) & (skeleton.parent[around] >= 0)).any():
        around[climbs] = skeleton.parent[around[climbs]]
    return np.where((lengths(around) > LONGEST) | (lengths(around) == own), hits, around)


def scores_of(scorer: Scorer, searched: Searched, elements: Ints) -> Floats:
    ranges = Ranges(elements, searched.part.view.skeleton.end[elements])
    return scorer.word_scores([(searched, ranges)]).total
