"""Scores hits: BM25 with level decay and emphasis, plus the closeness of the words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, cycle, pairwise
from math import log
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, batched_by_size, first_of_runs, joined
from search.index.corpus import Part
from search.index.view import View
from search.keywords.emphasis import heaviest_within, standings, weights_between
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
# Pairs of a word and a hit that are scored in one pass. More would save no time.
CELLS = 20_000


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


Entry = tuple[Searched, Ranges]


class _Inside:
    """The occurrences inside the hits of several parts, so that one pass scores them all.

    A *cell* is a group and a hit. The cells of the first group come first.
    """

    def __init__(self, entries: Sequence[Entry], groups: list[Group]) -> None:
        self._found = [searched.found[group] for group in groups for searched, _hits in entries]
        self._views = [searched.part.view for searched, _hits in entries] * len(groups)
        every = zip(self._found, cycle(hits for _searched, hits in entries))
        lows, highs = zip(*(found.between(*hits) for found, hits in every), strict=True)
        self._low, self._sizes = joined(lows), list(map(len, lows))
        self.counts = joined(highs) - self._low

    @cached_property
    def cell(self) -> Ints:
        """Of each occurrence."""
        return np.arange(len(self.counts)).repeat(self.counts)

    @cached_property
    def _places(self) -> list[tuple[View, Occurrences, Ints]]:
        ends = self.counts.cumsum()
        indexes = np.arange(len(self.cell)) + (self._low + self.counts - ends).take(self.cell)
        cuts = [0, *(ends.item(cells - 1) if cells else 0 for cells in accumulate(self._sizes))]
        every = zip(self._views, self._found, pairwise(cuts), strict=True)
        return [
            (view, found, indexes[low:high]) for view, found, (low, high) in every if low < high
        ]

    def column(self, name: str) -> Ints:
        return joined([getattr(found, name)[indexes] for _view, found, indexes in self._places])

    def standings(self) -> Ints:
        return joined(
            [standings(view).take(found.elements[indexes]) for view, found, indexes in self._places]
        )


class Scorer:
    """Scores by word have a row for each group, and a column for each hit of the entries."""

    def __init__(self, groups: list[Group], unit: Unit, statistics: Statistics) -> None:
        self.groups, self._unit, self.statistics = groups, unit, statistics
        self._idf = np.array([statistics.idf[group] for group in groups]).reshape(-1, 1)
        commoner = np.minimum(self._idf[:-1], self._idf[1:])
        self._pair_weights = statistics.weighting.closeness * commoner

    def _batches(self, entries: Sequence[Entry]) -> Iterator[list[Entry]]:
        return batched_by_size(entries, lambda one: len(one[1].starts) * len(self.groups), CELLS)

    def word_scores(self, entries: Sequence[Entry]) -> Floats:
        return np.concatenate(list(map(self._word_scores, self._batches(entries))), axis=1)

    def _word_scores(self, entries: Sequence[Entry]) -> Floats:
        inside, lengths = _Inside(entries, self.groups), self._lengths(entries)
        if not len(inside.cell):
            return np.zeros((len(self.groups), len(lengths)))
        above = joined([standings(one.part.view).take(hits.starts) for one, hits in entries])
        fit = inside.column("weights")
        weights = fit * weights_between(inside.standings(), above.take(inside.cell % len(above)))
        scores = self._saturated(np.bincount(inside.cell, weights, len(inside.counts)), lengths)
        if np.minimum.reduce(fit) < 1:
            # Again outside the saturation: no number of synonyms equals the typed word.
            best = np.zeros(len(inside.counts))
            np.maximum.at(best, inside.cell, fit)
            scores *= best.reshape(scores.shape)
        return scores

    def _lengths(self, entries: Sequence[Entry]) -> Ints:
        lengths = []
        for (part, _found), (starts, stops) in entries:
            ends = stops if self._unit.is_subtree else self._unit.ends(part.view.skeleton, starts)
            lengths.append(part.view.token_counts(starts, ends))
        return joined(lengths)

    def _saturated(self, frequency: Floats | Ints, lengths: Ints) -> Floats:
        by_group, statistics = frequency.reshape(len(self.groups), -1), self.statistics
        return self._idf * saturated(
            by_group, lengths, statistics.mean_length, statistics.weighting
        )

    @property
    def has_ceilings(self) -> bool:
        return self._unit.is_subtree

    def ceilings(self, entries: Sequence[Entry]) -> Floats:
        """At least each hit's whole score: as if all its words stood where they weigh most."""
        return joined(list(map(self._ceilings, self._batches(entries))))

    def _ceilings(self, entries: Sequence[Entry]) -> Floats:
        heaviest = joined([heaviest_within(one.part.view, hits.starts) for one, hits in entries])
        counts = _Inside(entries, self.groups).counts.reshape(len(self.groups), -1)
        scores = self._saturated(counts * heaviest, self._lengths(entries))
        return np.add.reduce(scores) + self.closeness_bound(scores)

    def closeness_bound(self, word_scores: Floats) -> Floats:
        """At least `closeness`, without reading any position."""
        is_held = word_scores > 0
        return np.add.reduce(self._pair_weights * (is_held[:-1] & is_held[1:]))

    def closeness(self, entries: Sequence[Entry]) -> Floats:
        """For each two words that are neighbours in the query, how near they come in the hit."""
        count = sum(len(hits.starts) for _searched, hits in entries)
        best = np.zeros((len(self.groups) - 1, count))
        if best.size:
            inside = _Inside(entries, self.groups)
            positions = inside.column("positions")
            starts = (inside.cell << 32) + positions
            order = starts.argsort(kind="stable")
            order = order[positions.take(order) != NO_POSITION]
            lengths, weights = (inside.column(name).take(order) for name in ("lengths", "weights"))
            starts = starts.take(order)
            leading = starts[: starts.searchsorted(best.size << 32)]
            nearness = _nearness(leading + (count << 32), starts, lengths, weights)
            np.maximum.at(best.reshape(-1), leading >> 32, nearness)
        return np.add.reduce(self._pair_weights * best)


_NEARNESS = np.append(1 / np.arange(1, REACH + 1), 0)


def _nearness(sought: Ints, starts: Ints, lengths: Ints, weights: Floats) -> Floats:
    """From 1, if the other word follows at once, to 0 beyond `REACH`. Reversed order costs one.

    `starts` are sorted: a cell in the high half, and a position in the low. `sought` has the first
    of them, moved to the cells of the next word.
    """
    own, after = slice(len(sought)), starts.searchsorted(sought)
    before, stops = after - 1, starts + lengths
    gap_after = starts.take(after, mode="clip") - sought - lengths[own]
    gap_after[after == len(starts)] = REACH
    gap_before = np.maximum(sought - stops.take(before), 0) + 1
    return weights[own] * np.maximum(
        weights.take(after, mode="clip") * _NEARNESS.take(gap_after, mode="clip"),
        weights.take(before) * _NEARNESS.take(gap_before, mode="clip"),
    )
