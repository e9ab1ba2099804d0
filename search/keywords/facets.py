"""Counts all hits by collection, level, tag and document."""

from collections import Counter
from typing import Any

import numpy as np

from core.arrays import Ints
from documents.access.rules import Access
from search.keywords.ranking import Ranking
from search.keywords.units import Unit
from search.storage.hits import read_documents

MOST_VALUES = 20


def count_facets(ranking: Ranking, unit: Unit, access: Access) -> dict[str, list[dict[str, Any]]]:
    collections: Counter[int] = Counter()
    levels: Counter[int] = Counter()
    tags: Counter[str] = Counter()
    for searched, hits in ranking.hits:
        skeleton = searched.part.view.skeleton
        collections[searched.part.collection] += len(hits.starts)
        levels.update(_counted(unit.levels(skeleton, hits.starts)))
        by_name = _counted(skeleton.name[hits.starts])
        tags.update({skeleton.names[name]: count for name, count in by_name.items()})
    names = dict(access.collections().filter(pk__in=collections).values_list("pk", "name"))
    documents = _commonest(_counted(ranking.documents))
    described = read_documents(dict(documents), access)
    return {
        "collection": [_value(key, names[key], count) for key, count in _commonest(collections)],
        "level": [_value(level, str(level), count) for level, count in sorted(levels.items())],
        "tag": [_value(tag, tag, count) for tag, count in _commonest(tags)],
        "document": [_value(key, described[key]["title"], count) for key, count in documents],
    }


def _counted(values: Ints) -> dict[int, int]:
    found, counts = np.unique(values, return_counts=True)
    return dict(zip(found.tolist(), counts.tolist(), strict=True))


def _commonest(counts: dict[Any, int]) -> list[tuple[Any, int]]:
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:MOST_VALUES]


def _value(value: int | str, label: str, count: int) -> dict[str, Any]:
    return {"value": value, "label": label, "count": count}
