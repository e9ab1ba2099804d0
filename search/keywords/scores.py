"""Scores hits: BM25 with level decay and emphasis, plus the closeness of the words."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.compiled.kernel import (
    Int32s,
    SpacedFloat64s,
    UInt16s,
    WrittenFloat64s,
    WrittenInt32s,
    kernel,
)
from core.compiled.ordered import seek
from search.index.corpus import Part
from search.index.emphasis import standings, weight_between
from search.index.impacts import LENGTH_EFFECT, SATURATION, USUAL_FRAGMENT
from search.keywords.closeness import add_closeness
from search.keywords.units import Ranges, Unit
from search.matching.slca import Found
from search.query.plan import Group

# Two words side by side add this share of the commoner one's weight.
CLOSENESS = 0.5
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
            if population:
                holders[group] += int(np.count_nonzero(found[group].any_between(*population)))
            else:
                holders[group] += found[group].count_holders()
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


Entry = tuple[Searched, Ranges]


class WordScores(NamedTuple):
    """For each hit."""

    total: Floats
    slack: Floats  # At least what closeness adds.


class Scorer:
    def __init__(self, groups: list[Group], unit: Unit, statistics: Statistics) -> None:
        self.groups, self._unit, self.statistics = groups, unit, statistics
        self._idf = [statistics.idf[group] for group in groups]
        saturation, length_effect, closeness, _recurrence = statistics.weighting
        # Of each group, with the one before it.
        self._pair_weights = [0.0, *(closeness * min(pair) for pair in pairwise(self._idf))]
        self._norm = (
            saturation,
            saturation * (1 - length_effect),
            saturation * length_effect / statistics.mean_length,
        )

    def word_scores(self, entries: Sequence[Entry]) -> WordScores:
        """Without reading any position."""
        count, first = sum(len(hits.starts) for _searched, hits in entries), 0
        total, slack, held = np.zeros(count), np.zeros(count), np.zeros(count, dtype=np.int32)
        for (part, found), (starts, stops) in entries:
            view = part.view
            ends = stops if self._unit.is_subtree else self._unit.ends(view.skeleton, starts)
            standing = standings(view.assembly)
            # Gathered apart, the processor fetches many at once.
            hits = starts, stops, view.token_counts(starts, ends), standing.take(starts), standing
            for number, group in enumerate(self.groups):
                one, idf = found[group], self._idf[number]
                word = one.keys, one.elements, one.weights, idf, self._pair_weights[number]
                _add_word(total, slack, held, first, number, *hits, *word, *self._norm)
            first += len(starts)
        return WordScores(total, slack)

    def by_word(self, entry: Entry) -> list[float]:
        """What each group adds to the score of one hit."""
        alone = (Scorer([group], self._unit, self.statistics) for group in self.groups)
        return [scorer.word_scores([entry]).total.item() for scorer in alone]

    def closeness(self, entries: Sequence[Entry]) -> Floats:
        """For each two words that are neighbours in the query, how near they come in the hit."""
        scores, first = np.zeros(sum(len(hits.starts) for _searched, hits in entries)), 0
        for (_part, found), hits in entries:
            for pair, weight in zip(pairwise(self.groups), self._pair_weights[1:], strict=True):
                add_closeness(scores[first:], hits, found[pair[0]], found[pair[1]], weight)
            first += len(hits.starts)
        return scores

    def scores(self, entry: Entry) -> Floats:
        return self.word_scores([entry]).total + self.closeness([entry])


@kernel
def _add_word(
    total: WrittenFloat64s,
    slack: WrittenFloat64s,
    held: WrittenInt32s,
    first: int,
    number: int,
    starts: Int32s,
    stops: Int32s,
    lengths: Int32s,
    above: UInt16s,
    standing: UInt16s,
    keys: Int32s,
    elements: Int32s,
    weights: SpacedFloat64s,
    idf: float,
    pair_weight: float,
    saturation: float,
    least_norm: float,
    norm_per_token: float,
) -> None:
    """Adds one group to the hits from `first` on. `held` has the last group in each, from 1."""
    low = 0
    for hit in range(len(starts)):
        frequency, best = 0.0, 0.0
        at = low = seek(keys, starts[hit], low)
        while at < len(keys) and keys[at] < stops[hit]:
            frequency += weights[at] * weight_between(standing[elements[at]], above[hit])
            at, best = at + 1, max(best, weights[at])
        if frequency > 0:
            norm = least_norm + norm_per_token * lengths[hit]
            # `best` stands outside the saturation: no number of synonyms equals the typed word.
            total[first + hit] += idf * best * frequency * (saturation + 1) / (frequency + norm)
            slack[first + hit] += pair_weight * (held[first + hit] == number)
            held[first + hit], low = number + 1, at
