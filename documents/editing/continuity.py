"""Which elements of a replacement plainly continue old ones, and so keep their ids."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable

import numpy as np
from lxml import etree
from rapidfuzz import fuzz

from core.arrays import Ints
from documents.parsers.parse import Element

# How alike two texts must be for one to pass as the other's correction, out of 100.
SIMILARITY = 65
COMPARED_LENGTH = 600
MOST_COMPARISONS = 10_000
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"

Pairs = dict[Element, Element]  # New to old.


def continued_ids(old: Element, old_ids: Ints, new: Element) -> Ints:
    """For each element of `new` in document order, the id that it keeps, or 0."""
    id_of = dict(zip(old.iter(etree.Element), old_ids.tolist(), strict=True))
    pairs, pending = {new: old}, [new]
    while pending:
        parent = pending.pop()
        found = _pair_children(pairs[parent], parent)
        pairs |= found
        pending += found
    kept = (id_of[pairs[one]] if one in pairs else 0 for one in new.iter(etree.Element))
    return np.fromiter(kept, np.int32)


def _pair_children(old_parent: Element, new_parent: Element) -> Pairs:
    old, new = (list(parent.iterchildren(etree.Element)) for parent in (old_parent, new_parent))
    pairs: Pairs = {}
    for pair in (_pair_by(_content), _pair_by(_stated_id), _pair_alike):
        if not old or not new:
            break
        pairs |= pair(old, new)
        taken = set(pairs.values())
        old, new = (
            [one for one in old if one not in taken],
            [one for one in new if one not in pairs],
        )
    return pairs


def _content(element: Element) -> bytes:
    return etree.tostring(element, with_tail=False)


def _stated_id(element: Element) -> Hashable:
    stated = element.get(_XML_ID) or element.get("id") or element.get("nid")
    return stated and (element.tag, stated)


def _pair_by(
    identity: Callable[[Element], Hashable],
) -> Callable[[list[Element], list[Element]], Pairs]:
    def pair(old: list[Element], new: list[Element]) -> Pairs:
        waiting: dict[Hashable, deque[Element]] = defaultdict(deque)
        for element in old:
            waiting[identity(element)].append(element)
        named = ((element, identity(element)) for element in new)
        return {
            element: waiting[name].popleft() for element, name in named if name and waiting[name]
        }

    return pair


def _pair_alike(old: list[Element], new: list[Element]) -> Pairs:
    candidates = [(one, other) for one, other in zip(new, old, strict=False)]
    if len(old) * len(new) <= MOST_COMPARISONS:
        candidates = [(one, other) for one in new for other in old]
    texts = {element: _opening(element) for element in (*old, *new)}
    scored = [
        (fuzz.ratio(texts[one], texts[other]), one, other)
        for one, other in candidates
        if one.tag == other.tag
    ]
    pairs: Pairs = {}
    taken = set()
    for score, one, other in sorted(scored, key=lambda entry: -entry[0]):
        if score >= SIMILARITY and one not in pairs and other not in taken:
            pairs[one] = other
            taken.add(other)
    return pairs


def _opening(element: Element) -> str:
    text = etree.tostring(element, method="text", encoding="unicode", with_tail=False)
    return " ".join(text.split())[:COMPARED_LENGTH]
