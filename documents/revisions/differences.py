"""What differs between two versions, for people to read."""

from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Prefix

from core.arrays import Ints, Mask
from documents.revisions.fingerprints import Fingerprints

ADDED, REMOVED, CHANGED, MOVED = "added", "removed", "changed", "moved"
# All are counted, and this many of each kind are described.
LISTED = 100
EXCERPT_LENGTH = 160
CONTEXT_LENGTH = 40
COMPARED_BYTES = 100_000


class Difference(NamedTuple):
    change: str
    tag: str
    element: int
    before: str
    after: str  # The same as `before` where only markup or the place differs.


@dataclass
class Differences:
    counts: dict[str, int] = field(default_factory=dict)
    listed: list[Difference] = field(default_factory=list)


class Version(NamedTuple):
    prints: Fingerprints
    ids: Ints


def find_differences(before: Version, after: Version, origin: Ints) -> Differences:
    """`origin` has the old ordinal of each new element, or -1. A part counts once, at its top."""
    old, new = before.prints, after.prints
    is_kept = origin >= 0
    is_gone = np.ones(len(old), dtype=bool)
    is_gone[origin[is_kept]] = False
    found = {
        CHANGED: is_kept & (old.own[origin] != new.own),
        ADDED: ~is_kept & is_kept[new.parent],
        REMOVED: is_gone & ~is_gone[old.parent],
        MOVED: _moved(old, new, origin),
    }
    differences = Differences()
    for change, is_such in found.items():
        differences.counts[change] = int(is_such.sum())
        side = before if change == REMOVED else after
        listed = np.flatnonzero(is_such)[:LISTED]
        for at, tag in zip(listed.tolist(), side.prints.tags(listed), strict=True):
            was = at if change == REMOVED else origin.item(at)
            texts = _excerpts(
                old.text(was, COMPARED_BYTES) if was >= 0 else "",
                new.text(at, COMPARED_BYTES) if change != REMOVED else "",
            )
            differences.listed.append(Difference(change, tag, side.ids.item(at), *texts))
    return differences


def _moved(old: Fingerprints, new: Fingerprints, origin: Ints) -> Mask:
    """Those under another parent, and the fewest that explain a new order of siblings."""
    is_kept = (origin >= 0) & (new.depth > 0)
    is_moved = is_kept & (origin[new.parent] != old.parent[origin])
    stayed = np.flatnonzero(is_kept & ~is_moved).astype(np.int32)
    stayed = stayed[np.argsort(new.parent[stayed], kind="stable")]
    parents = new.parent[stayed]
    is_reversed = (np.diff(origin[stayed]) < 0) & (np.diff(parents) == 0)
    for parent in np.unique(parents[1:][is_reversed]):
        siblings = stayed[parents.searchsorted(parent) : parents.searchsorted(parent, "right")]
        is_moved[siblings] = True
        is_moved[siblings[_longest_rise(origin[siblings].tolist())]] = False
    return is_moved


def _longest_rise(values: list[int]) -> list[int]:
    """The indexes of a longest increasing subsequence."""
    tails: list[int] = []
    earlier = []
    for at, value in enumerate(values):
        length = bisect_left(tails, value, key=values.__getitem__)
        earlier.append(tails[length - 1] if length else -1)
        tails[length : length + 1] = [at]
    chain = [tails[-1]]
    while earlier[chain[-1]] >= 0:
        chain.append(earlier[chain[-1]])
    return chain


def _excerpts(before: str, after: str) -> tuple[str, str]:
    """From a little before the first place where they differ."""
    same = 0 if before == after else Prefix.similarity(before, after)
    start = max(same - CONTEXT_LENGTH, 0)
    if start and (space := before.find(" ", start, same)) >= 0:
        start = space + 1

    def cut(text: str) -> str:
        end = start + EXCERPT_LENGTH
        return ("…" if start else "") + text[start:end] + ("…" if len(text) > end else "")

    return cut(before), cut(after)
