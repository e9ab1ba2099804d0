"""Counts all hits by collection, level, tag and document, and by each field."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Ints, distinct, first_of_runs, gaps, joined
from documents.access.rules import Access
from documents.fields.names import USUAL_FIELDS, shown_period, shown_value
from documents.profiles.level_names import shown_level_name
from search.index.corpus import Part
from search.index.fields.catalogue import Catalogue, catalogue_of
from search.index.fields.counts import Counted, Period, count_periods, count_values
from search.index.fields.filters import Filters
from search.index.kinds import kinds_of
from search.keywords.units import Unit
from search.storage.hits import collection_names, read_documents

MOST_VALUES = 20
Facet = list[dict[str, Any]]


class Tally(NamedTuple):
    """What facets are counted over. Both lists have an entry for each part that is searched."""

    hits: Sequence[tuple[Part, Ints]]
    passing: Sequence[Counted]  # The hits, and in a listing also what lies in them.
    unit: Unit
    filters: Filters
    by_document: bool

    def values(self) -> tuple[Catalogue, Ints]:
        catalogue = catalogue_of([part.view for part, _starts in self.hits])
        return catalogue, count_values(catalogue, self.passing, self.by_document)


def count_facets(tally: Tally, access: Access, most_decades: int | None = None) -> dict[str, Facet]:
    facets = _count_places(tally, access)
    facets.update((name, []) for name in USUAL_FIELDS)
    catalogue, counts = tally.values()
    for name, numbers in catalogue.fields.items():
        commonest = commonest_first(counts, numbers, MOST_VALUES)
        facets[name] = describe_values(name, catalogue, commonest, counts)
    listed = [Counted(part.view, starts) for part, starts in tally.hits if len(starts)]
    periods = count_periods(listed, tally.by_document, tally.filters.days, most_decades)
    facets["date"] = list(map(_period, periods))
    return facets


def commonest_first(counts: Ints, numbers: slice, most: int) -> Ints:
    """The numbers of the values that occur; those that are as common stay in their order."""
    found = (counts[numbers] > 0).nonzero()[0] + numbers.start
    ranks = found - (counts.take(found) << 32)
    if len(ranks) > most:
        ranks.partition(most)
    return np.sort(ranks[:most]) & 0xFFFFFFFF


def describe_values(name: str, catalogue: Catalogue, numbers: Ints, counts: Ints) -> Facet:
    texts = map(catalogue.texts.__getitem__, numbers.tolist())
    return [
        {"value": text, "label": shown_value(name, text), "count": count}
        for text, count in zip(texts, counts.take(numbers).tolist(), strict=True)
    ]


def _period(period: Period) -> dict[str, Any]:
    first, last = period.first_year, period.first_year + period.years - 1
    value = f"{first}s" if period.years == 10 and first >= 1000 else _years(first, last)
    described = _value(value, shown_period(first, period.years), period.hits)
    return described | {"from": str(first), "to": str(last)}


def _years(first: int, last: int) -> str:
    years = (f"{year:0{4 + (year < 0)}d}" for year in (first or 1, last))
    return "/".join(dict.fromkeys(years))


def _count_places(tally: Tally, access: Access) -> dict[str, Facet]:
    collections: Counter[int] = Counter()
    levels: Counter[int] = Counter()
    tags: Counter[str] = Counter()
    kinds: Counter[str] = Counter()
    keys = []
    for (part, starts), (view, passing, _weights) in zip(tally.hits, tally.passing, strict=True):
        if not len(starts):
            continue
        skeleton = view.skeleton
        keys.append(view.documents[skeleton.document_of(starts)])
        collections[part.collection] += len(distinct(keys[-1]) if tally.by_document else starts)
        levels.update(_counted(tally.unit.levels(skeleton, passing)))
        known = kinds_of(view)
        kinds.update({known.names[at]: n for at, n in _counted(known.of_element[passing]).items()})
        by_name = _counted(skeleton.name[passing])
        tags.update({skeleton.names[name]: count for name, count in by_name.items()})
    del kinds[""]
    documents = _commonest_documents(joined(keys))
    described = read_documents(dict(documents), access)
    names = collection_names(collections)
    return {
        "collection": [_value(key, names[key], count) for key, count in _commonest(collections)],
        "level": [_value(level, str(level), count) for level, count in sorted(levels.items())],
        "level_name": [_value(name, shown_level_name(name), n) for name, n in _commonest(kinds)],
        "tag": [_value(tag, tag, count) for tag, count in _commonest(tags)],
        "document": [_value(key, described[key]["title"], count) for key, count in documents],
    }


def _counted(values: Ints) -> dict[int, int]:
    counts = np.bincount(values)
    found = counts.nonzero()[0]
    return dict(zip(found.tolist(), counts.take(found).tolist(), strict=True))


def _commonest_documents(keys: Ints) -> list[tuple[int, int]]:
    """The hits of one document are neighbours."""
    firsts = first_of_runs(keys).nonzero()[0]
    found, counts = keys[firsts], gaps(firsts, len(keys))
    order = np.lexsort((found, -counts))[:MOST_VALUES]
    return list(zip(found[order].tolist(), counts[order].tolist(), strict=True))


def _commonest(counts: dict[Any, int]) -> list[tuple[Any, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:MOST_VALUES]


def _value(value: int | str, label: str, count: int) -> dict[str, Any]:
    return {"value": value, "label": label, "count": count}
