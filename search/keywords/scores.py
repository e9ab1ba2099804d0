"""Scores hits: BM25 with level decay and emphasis, plus the closeness of the words."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, first_of_runs, offsets, ranges
from search.index.corpus import Part
from search.keywords.emphasis import heaviest_within, weights_below
from search.keywords.units import Ranges, Unit
from search.matching.occurrences import NO_POSITION, Occurrences
from search.matching.slca import Found
from search.query.plan import Group

SATURATION = 2.0  # BM25’s k1, at the top of its usual range since emphasis inflates frequencies.
LENGTH_EFFECT = 0.75  # BM25's b.
# In tokens. Fragments are of every size, so they have no telling mean.
USUAL_FRAGMENT = 60
# Two words side by side add this share of the commoner one's weight.
CLOSENESS = 0.5
REACH = 12
MOST_RECURRENCE = 5


class Weighting(NamedTuple):
    saturation: float = SATURATION
    length_effect: float = LENGTH_EFFECT
    closeness: float = CLOSENESS
    # A word's weight is multiplied by its mean count where it occurs, to this power.
    recurrence: float = 0


KEYWORDS = Weighting()
# Having many of a question's words counts for more than repeating one. And the words that name its
# subject recur in the texts that have them, as "effect" or "describe" do not.
QUESTION = Weighting(saturation=1.2, length_effect=0.6, closeness=0.25, recurrence=0.3)


class Searched(NamedTuple):
    part: Part
    found: Found


@dataclass
class Statistics:
    """Over all that is searched and nothing else, so that hidden text moves no score."""

    idf: dict[Group, float]
    mean_length: float
    weighting: Weighting = KEYWORDS


def gather_statistics(
    searched: Sequence[Searched], groups: list[Group], unit: Unit, weighting: Weighting = KEYWORDS
) -> Statistics:
    holders = dict.fromkeys(groups, 0)
    size = tokens = 0
    for part, found in searched:
        population = unit.population(part)
        if population is None:
            count = part.view.leaf_count
            tokens += count * USUAL_FRAGMENT
        else:
            count = len(population.starts)
            ends = unit.ends(part.view.skeleton, population.starts)
            tokens += int(part.view.token_counts(population.starts, ends).sum())
        size += count
        for group in groups:
            if len(keys := found[group].keys):
                held = found[group].any_between(*population) if population else first_of_runs(keys)
                holders[group] += int(np.count_nonzero(held))
    idf = {
        group: log(1 + (max(size - count, 0) + 0.5) / (count + 0.5))
        for group, count in holders.items()
    }
    for group in groups if weighting.recurrence else ():
        occurrences = sum(len(found[group].keys) for _part, found in searched)
        recurrence = min((occurrences + 1) / (holders[group] + 1), MOST_RECURRENCE)
        idf[group] *= recurrence**weighting.recurrence
    return Statistics(idf, tokens / size if tokens else 1.0, weighting)


def saturated(
    frequency: Floats | Ints, lengths: Ints, mean_length: float, weighting: Weighting = KEYWORDS
) -> Floats:
    saturation, length_effect = weighting.saturation, weighting.length_effect
    norm = saturation * (1 - length_effect + length_effect / mean_length * lengths)
    return frequency * (saturation + 1) / (frequency + norm)


def _inside(found: Occurrences, hits: Ranges) -> tuple[Ints, Ints, Ints]:
    """Each pair of a hit and an occurrence in it, as two indexes; and the count per hit."""
    low, high = found.between(*hits)
    counts = high - low
    return np.arange(len(counts)).repeat(counts), ranges(low, counts), counts


class Scorer:
    def __init__(self, groups: list[Group], unit: Unit, statistics: Statistics) -> None:
        self.groups, self._unit, self.statistics = groups, unit, statistics
        idf = statistics.idf
        self._pair_weights = [
            statistics.weighting.closeness * min(idf[one], idf[other])
            for one, other in pairwise(groups)
        ]

    def word_scores(self, searched: Searched, hits: Ranges) -> list[Floats]:
        """For each group, what it gives each hit."""
        view = searched.part.view
        lengths = view.token_counts(hits.starts, self._unit.ends(view.skeleton, hits.starts))
        scores = []
        for group in self.groups:
            found = searched.found[group]
            hit, index, counts = _inside(found, hits)
            fit = found.weights[index]
            weights = fit * weights_below(view, found.elements[index], hits.starts[hit])
            frequency = np.bincount(hit, weights, len(counts))
            score = saturated(
                frequency, lengths, self.statistics.mean_length, self.statistics.weighting
            )
            if len(fit) and fit.min() < 1:
                # Again outside the saturation: no number of synonyms equals the typed word.
                score[counts > 0] *= np.maximum.reduceat(fit, offsets(counts)[:-1][counts > 0])
            scores.append(self.statistics.idf[group] * score)
        return scores

    @property
    def has_ceilings(self) -> bool:
        return self._unit.is_subtree

    def ceilings(self, searched: Searched, hits: Ranges) -> Floats:
        """At least each hit's whole score: as if all its words stood where they weigh most."""
        view, statistics = searched.part.view, self.statistics
        lengths, heaviest = view.token_counts(*hits), heaviest_within(view, hits.starts)
        scores = []
        for group in self.groups:
            found = searched.found[group]
            low, high = found.between(*hits)
            fit = found.weights.max(initial=0)
            frequency = (high - low) * (heaviest * fit)
            score = saturated(frequency, lengths, statistics.mean_length, statistics.weighting)
            scores.append(statistics.idf[group] * max(fit, 1) * score)
        return sum(scores, self.closeness_bound(scores))

    def closeness_bound(self, word_scores: list[Floats]) -> Floats:
        """At least `closeness`, without reading any position."""
        bound = np.zeros(len(word_scores[0]))
        for weight, (one, other) in zip(self._pair_weights, pairwise(word_scores), strict=True):
            bound += weight * ((one > 0) & (other > 0))
        return bound

    def closeness(self, searched: Searched, hits: Ranges) -> Floats:
        """For each two words that are neighbours in the query, how near they come in the hit."""
        total = np.zeros(len(hits.starts))
        if len(self.groups) < 2:
            return total
        placed = [_places(searched.found[group], hits) for group in self.groups]
        for weight, (one, other) in zip(self._pair_weights, pairwise(placed), strict=True):
            if len(one.starts) and len(other.starts):
                best = np.zeros(len(total))
                np.maximum.at(best, one.starts >> 32, _nearness(one, other))
                total += weight * best
        return total


class _Places(NamedTuple):
    starts: Ints  # Sorted: the hit's index in the high half, the position in the low.
    lengths: Ints
    weights: Floats


def _places(found: Occurrences, hits: Ranges) -> _Places:
    hit, index, _counts = _inside(found, hits)
    positions = found.positions[index]
    starts = (hit << 32) + positions
    order = starts.argsort(kind="stable")
    order = order[positions[order] != NO_POSITION]
    return _Places(starts[order], found.lengths[index[order]], found.weights[index[order]])


def _nearness(one: _Places, other: _Places) -> Floats:
    """From 1, if the other word follows at once, to 0 beyond `REACH`. Reversed order costs one."""
    following = other.starts.searchsorted(one.starts)
    after, before = np.minimum(following, len(other.starts) - 1), np.maximum(following - 1, 0)
    gap_after = np.where(
        following == after, np.maximum(other.starts[after] - one.starts - one.lengths, 0), REACH
    )
    gap_before = np.where(
        following > 0,
        np.maximum(one.starts - other.starts[before] - other.lengths[before], 0) + 1,
        REACH,
    )
    best = np.maximum(
        other.weights[after] * (gap_after < REACH) / (1 + gap_after),
        other.weights[before] * (gap_before < REACH) / (1 + gap_before),
    )
    return one.weights * best
