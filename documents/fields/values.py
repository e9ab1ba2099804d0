"""From stored values to the fields that a reader sees."""

from collections.abc import Iterable, Sequence

import numpy as np

from documents.storage.flags import BARE, SPANS
from documents.storage.skeleton import Skeleton

Fields = dict[str, list[str]]


def readable_sources(skeleton: Skeleton, root: int, sources: Iterable[int]) -> set[int]:
    """Those of the sources that a restricted skeleton shows, in the document at this ordinal."""
    document = slice(root, skeleton.end.item(root))
    ids, flags = skeleton.ids[document], skeleton.flags[document]
    wanted = np.isin(ids, np.abs(np.fromiter(sources, np.int32)))
    ids, flags = ids[wanted], flags[wanted]
    return {*ids[flags & BARE == 0].tolist(), *(-ids[flags & (BARE | SPANS) == 0]).tolist()}


def own_fields(values: Iterable[Sequence], readable: set[int] | None = None) -> Fields:
    """Of one node. A fallback steps in for a hidden value, as it would if there were none."""
    fields: dict[str, dict[str, None]] = {}
    tiers: dict[str, int] = {}
    for name, text, tier, sources in values:
        if readable is not None and not readable.issuperset(sources):
            continue
        if name not in tiers or tier < tiers[name]:
            tiers[name], fields[name] = tier, {}
        if tier == tiers[name]:
            fields[name][text] = None
    return {name: list(texts) for name, texts in fields.items()}


def inherited(trail: Iterable[Fields]) -> Fields:
    """A part's fields, from its own and then those of each node above it. Dates do not add up."""
    fields: Fields = {}
    for own in trail:
        for name, texts in own.items():
            if name not in fields:
                fields[name] = texts
            elif name != "date":
                fields[name] = list(dict.fromkeys(fields[name] + texts))
    return fields
