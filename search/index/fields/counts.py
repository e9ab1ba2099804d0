"""How many hits, or documents with hits, have each value and each period."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, distinct, joined, offsets, ranges
from search.index.fields.catalogue import Catalogue
from search.index.fields.filters import Days
from search.index.fields.table import fields_of
from search.index.view import View

MOST_YEARS = 20  # A longer time is counted by decades.


class Counted(NamedTuple):
    view: View
    ordinals: Ints  # Sorted.
    weights: Ints | None = None  # What each counts for, if not for one.


class Period(NamedTuple):
    first_year: int
    years: int
    hits: int


def count_values(catalogue: Catalogue, every: Sequence[Counted], by_document: bool) -> Ints:
    """For each of the catalogue's values. `every` has an entry for each of its views."""
    values, amounts = [], []
    for (view, ordinals, weights), numbers in zip(every, catalogue.holder_values, strict=True):
        if not len(ordinals):
            continue
        table = fields_of(view)
        low, high = ordinals.searchsorted(table.owner_start), ordinals.searchsorted(table.owner_end)
        if weights is not None and not by_document:
            before = offsets(weights)
            low, high = before[low], before[high]
        held = (high - low).take(table.holder_owner)
        chosen = held.nonzero()[0]
        if by_document:
            documents = table.owner_document[table.holder_owner[chosen]].astype(np.int64)
            values.append(distinct((numbers[chosen] << 32) + documents) >> 32)
        else:
            values.append(numbers.take(chosen))
            amounts.append(held.take(chosen))
    counts = np.bincount(joined(values), joined(amounts) if amounts else None, len(catalogue.texts))
    return counts.astype(np.int64)


def count_periods(
    every: Sequence[Counted], by_document: bool, within: Days, most_decades: int | None = None
) -> list[Period]:
    """A hit counts for each period that its date overlaps, as it would pass that filter."""
    columns, unit_count = [], 0
    for view, ordinals, _weights in every:
        table = fields_of(view)
        dated = len(table.dated_document)
        held = np.bincount(table.nearest_dated(ordinals), minlength=dated + 1)
        rows = held.take(table.date_owner).nonzero()[0]
        owners = table.date_owner.take(rows)
        units = (table.dated_document.take(owners) if by_document else owners) + unit_count
        columns.append((units, held.take(owners), table.first_day[rows], table.last_day[rows]))
        unit_count += max(dated, len(view.documents))
    if not columns:
        return []
    units, held, first, last = map(joined, zip(*columns, strict=True))
    first, last = np.maximum(first, within[0]), np.minimum(last, within[1])
    if not (inside := first <= last).any():
        return []
    units, held, first, last = units[inside], held[inside], first[inside], last[inside]
    first, last = first // 10000, last // 10000
    span = int(last.max()) - int(first.min()) + 1
    years = 1 if span <= MOST_YEARS else 100 if most_decades and span > 10 * most_decades else 10
    first, last = first // years, last // years
    lowest, lengths = int(first.min()), last - first + 1
    periods = ranges(first - lowest, lengths)
    pairs = (units.astype(np.int64).repeat(lengths) << 32) + periods
    once = np.unique(pairs, return_index=True)[1]
    counts = np.bincount(periods[once], None if by_document else held.repeat(lengths)[once])
    return [
        Period((lowest + at) * years, years, int(count))
        for at, count in enumerate(counts.tolist())
        if count
    ]
