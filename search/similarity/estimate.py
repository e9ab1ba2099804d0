"""A guess at LCS for many anchors at once, from the leaves and the words that they share.

It is no bound. It orders the work when there is too little time to prove an order.
"""

import numpy as np

from core.arrays import Floats, Ints, first_of_runs, gaps, joined
from search.similarity.comparison import Comparison
from search.similarity.measures import ONE, SAME
from search.similarity.structure import Shape

# What PCC usually is for two leaves of one name whose parents' names differ.
ELSEWHERE = 0.6
# Scores over estimates: how many tell their spread, and how many deviations are allowed for.
FEWEST_RATIOS = 8
DEVIATIONS = 2.5
LEAST_DEVIATION = 0.004


def hopeful_ratio(ratios: list[float]) -> float:
    """What a score over its estimate will hardly exceed. A copy of the example does not sway it."""
    if len(ratios) < FEWEST_RATIOS:
        return 1.0
    usual = np.median(ratios)
    # For a normal distribution, this is the standard deviation.
    deviation = 1.48 * np.median(np.abs(np.subtract(ratios, usual)))
    return float(usual + DEVIATIONS * max(deviation, LEAST_DEVIATION))


def estimate_lcs(comparison: Comparison, shape: Shape, anchors: Ints) -> Floats:
    """As if each leaf found a partner of its name, and each word itself in such a leaf."""
    pattern, skeleton = comparison.pattern, comparison.skeleton
    rows, counts = pattern.leaves.rows, pattern.leaves.counts
    leaves, sizes = shape.leaves(anchors), shape.leaf_counts(anchors)
    anchor = np.arange(len(anchors)).repeat(sizes)
    known, unknown = comparison.same_names(), len(pattern.names)
    name = known.take(skeleton.name.take(leaves))
    parent = known.take(skeleton.name.take(skeleton.parent.take(leaves)))

    def shared(ours: Ints, repeats: Ints, worth: Floats, theirs: Ints, holder: Ints) -> Floats:
        """For each anchor, the worth of the features that both sides have, counted one to one."""
        features, feature = np.unique(ours, return_inverse=True)
        if not len(features):
            return np.zeros(len(anchors))
        most = np.bincount(feature, repeats)
        each = np.bincount(feature, repeats * worth) / most
        at = features.searchsorted(theirs)
        is_known = features.take(at, mode="clip") == theirs
        pairs = np.sort(holder[is_known] * len(features) + at[is_known])
        first = first_of_runs(pairs).nonzero()[0]
        holder, at = np.divmod(pairs[first], len(features))
        held = np.minimum(gaps(first, len(pairs)), most[at])
        return np.bincount(holder, held * each[at], len(anchors)).astype(float, copy=False)

    tag_worth = rows.tag_weights[:, 0].astype(float)
    places = rows.names * (unknown + 1) + pattern.leaf_parents, name * (unknown + 1) + parent
    total = ELSEWHERE * shared(rows.names, counts, tag_worth, name, anchor)
    total += (1 - ELSEWHERE) * shared(places[0], counts, tag_worth, places[1], anchor)

    row = joined([some.repeat(words.shape[1]) for some, words in rows.groups])
    word = rows.words[joined([words.ravel() for _some, words in rows.groups])]
    own, own_counts = comparison.lexicon.words_of(leaves)
    same, width = comparison.same_words().take(own), len(pattern.words)
    leaf, like = np.arange(len(leaves)).repeat(own_counts)[same >= 0], same[same >= 0]
    ours, theirs = rows.names[row] * width + word, name[leaf] * width + like
    total += shared(ours, counts[row], rows.word_weights[row, 0] * SAME, theirs, anchor[leaf])
    return np.minimum(total / np.maximum(sizes, counts.sum()), ONE)
