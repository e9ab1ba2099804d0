"""Which elements pass a search's filters."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import Ints, Mask, ranges
from core.errors import InputError
from documents.access.rules import Access
from documents.fields.dates import days_of, read_dates
from search.index.fields.subjects import concept_names, subjects_by_name
from search.index.fields.table import Key, fields_of
from search.index.view import View

Days = tuple[int, int]
ALWAYS: Days = (-(2**31), 2**31 - 1)


@dataclass(frozen=True)
class Filters:
    """A part must pass them all."""

    values: tuple[Key, ...] = ()
    concepts: tuple[frozenset[str], ...] = ()  # For each, the names that a subject may have.
    periods: tuple[Days, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.values or self.concepts or self.periods)

    @property
    def days(self) -> Days:
        firsts, lasts = zip(ALWAYS, *self.periods, strict=True)
        return max(firsts), min(lasts)

    def passed_by(self, view: View, ordinals: Ints) -> Mask:
        table = fields_of(view)
        passes = np.ones(len(ordinals), dtype=bool)
        for key in self.values:
            passes &= _having(view, [table.keys[key]] if key in table.keys else [], ordinals)
        for names in self.concepts:
            known = view.derived(subjects_by_name)
            keys = (key for name in names & known.keys() for key in known[name])
            passes &= _having(view, keys, ordinals)
        for first, last in self.periods:
            overlaps = np.zeros(len(table.dated_document) + 1, dtype=bool)
            overlaps[table.date_owner[(table.first_day <= last) & (table.last_day >= first)]] = True
            passes &= overlaps.take(table.nearest_dated(ordinals))
        return passes


def _having(view: View, keys: Iterable[int], ordinals: Ints) -> Mask:
    table, wanted = fields_of(view), np.fromiter(keys, np.int32)
    if not len(wanted):
        return np.zeros(len(ordinals), dtype=bool)
    first = table.first_holder[wanted]
    owners = table.holder_owner[ranges(first, table.first_holder[wanted + 1] - first)]
    owners.sort()
    reach = np.maximum.accumulate(table.owner_end[owners])
    last = table.owner_start[owners].searchsorted(ordinals, "right") - 1
    return (last >= 0) & (reach.take(last) > ordinals)


def read_filters(parameters: dict[str, Any], access: Access) -> Filters:
    values, concepts, periods = [], [], []
    for given in parameters["filter"]:
        name, value = split_filter(given)
        if name == "date":
            periods.append(_days("filter", value))
        elif name == "concept":
            concepts.append(concept_names(value, parameters["narrower"], access))
        else:
            values.append((name, value.casefold()))
    if "from" in parameters or "to" in parameters:
        first = _days("from", parameters["from"])[0] if "from" in parameters else ALWAYS[0]
        last = _days("to", parameters["to"])[1] if "to" in parameters else ALWAYS[1]
        if first > last:
            raise InputError(_("The range of dates ends before it starts."))
        periods.append((first, last))
    return Filters(tuple(values), tuple(concepts), tuple(periods))


def split_filter(text: str) -> tuple[str, str]:
    name, _colon, value = text.partition(":")
    if not (name.strip() and value.strip()):
        raise InputError(_("filter: use NAME:VALUE, such as subject:Shipping."))
    return name.strip(), " ".join(value.split())


def _days(name: str, text: str) -> Days:
    if (digits := text.removeprefix("-")).isascii() and digits.isdigit() and len(digits) <= 4:
        return int(text) * 10000 + 101, int(text) * 10000 + 1231
    dates = read_dates(text)
    if len(dates) != 1:
        raise InputError(_("%s: use a year or a day, such as 1925 or 1925-03-04.") % name)
    return days_of(dates[0])
