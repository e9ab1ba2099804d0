"""Which old element each new one continues. After GumTree (Falleri and others, 2014).

What is alike and unique in both versions is paired first, wherever it stands. Parents then follow
their children, and children are looked for under their parents' partners.
"""

import re
from collections.abc import Iterator

import numpy as np
from rapidfuzz import fuzz

from core.arrays import Ints, Mask, among, first_of_runs, marked, ranges, spread
from documents.revisions.fingerprints import Fingerprints

# In bytes. A shorter text, such as a folder's number, is first looked for in its old place.
TELLING_LENGTH = 12
# How alike two texts must be for one to pass as the other's correction, out of 100.
SIMILARITY = 65
NODE_SIMILARITY = 75
COMPARED_BYTES = 600
# Among many siblings, each is compared with this many on either side of its own place.
REACH = 8
# A text up to this length is taken for a label, in which numbers tell parts apart.
LABEL_LENGTH = 80
_NUMBER = re.compile(r"\d+")
_SCATTER = np.uint64(0x9E3779B97F4A7C15)


def match_elements(old: Fingerprints, new: Fingerprints, is_node: Mask) -> Ints:
    """For each new element, the ordinal of the old one or -1. `is_node` is of the old ones."""
    return _Matcher(old, new, is_node).run()


class _Matcher:
    def __init__(self, old: Fingerprints, new: Fingerprints, is_node: Mask) -> None:
        self.old, self.new, self.is_node = old, new, is_node
        self.origin = np.full(len(new), -1, dtype=np.int32)
        self.is_taken = np.zeros(len(old), dtype=bool)
        self._compared = np.zeros(len(new), dtype=bool)

    def run(self) -> Ints:
        self.origin[0], self.is_taken[0] = 0, True
        for shortest in (TELLING_LENGTH, 1):
            self._pair_unique("exact", shortest)
            self._pair_unique("wording", shortest)
            self._pair_unique("stated", 0)
            self._pair_unique("lead", TELLING_LENGTH)
            self._follow_children()
            self._descend()
        return self.origin

    def _free(self, olds: Ints, news: Ints) -> tuple[Ints, Ints]:
        is_free = ~self.is_taken[olds] & (self.origin[news] < 0)
        return olds[is_free], news[is_free]

    def _pair(self, olds: Ints, news: Ints) -> None:
        olds, news = self._free(olds, news)
        self.origin[news], self.is_taken[olds] = olds, True

    def _pair_subtrees(self, olds: Ints, news: Ints) -> None:
        order = np.argsort(news)
        olds, news = self._free(olds[order], news[order])
        ends = self.new.end[news]
        is_top = (news >= np.maximum.accumulate(np.append(0, ends))[:-1]) & (
            self.old.end[olds] - olds == ends - news
        )
        sizes = (ends - news)[is_top]
        self._pair(ranges(olds[is_top], sizes), ranges(news[is_top], sizes))

    def _pair_unique(self, column: str, shortest: int) -> None:
        if self.is_taken.all() or self.origin.min() >= 0:
            return

        def candidates(side: Fingerprints, is_free: Mask) -> tuple[Ints, Ints]:
            """In the order of their keys."""
            keys = getattr(side, column)
            is_fit = is_free & (keys != 0) & (side.stop - side.start > shortest - 1)
            found = _unique_in_order(keys)
            found = found[is_fit[found]]
            return found, keys[found]

        olds, old_keys = candidates(self.old, ~self.is_taken)
        news, new_keys = candidates(self.new, self.origin < 0)
        olds, news = olds[among(old_keys, new_keys)], news[among(new_keys, old_keys)]
        del old_keys, new_keys
        pair = self._pair_subtrees if column == "exact" else self._pair
        pair(olds, news)

    def _follow_children(self) -> None:
        """Pairs elements most of whose text is in children that are paired with each other."""
        old, new = self.old, self.new
        for depth in range(int(new.depth.max()), 1, -1):
            children = np.flatnonzero((new.depth == depth) & (self.origin >= 0))
            olds, news = old.parent[self.origin[children]], new.parent[children]
            is_open = ~self.is_taken[olds] & (self.origin[news] < 0)
            if not is_open.any():
                continue
            is_open &= old.family[olds] == new.family[news]
            children = children[is_open]
            shared = np.minimum(new.length(children), old.length(self.origin[children]))
            pairs, pair = np.unique(
                olds[is_open].astype(np.int64) << 32 | news[is_open], return_inverse=True
            )
            olds, news = pairs >> 32, pairs & 0xFFFFFFFF
            share = 2 * np.bincount(pair, shared) / (old.length(olds) + new.length(news) + 1)
            self._pair_best(olds[share >= 0.5], news[share >= 0.5], share[share >= 0.5])

    def _pair_best(self, olds: Ints, news: Ints, scores: Ints) -> None:
        order = np.argsort(-scores, kind="stable")
        for one, other in zip(olds[order].tolist(), news[order].tolist(), strict=True):
            if not self.is_taken[one] and self.origin[other] < 0:
                self.origin[other], self.is_taken[one] = one, True

    def _descend(self) -> None:
        old, new = self.old, self.new
        for depth in range(1, int(new.depth.max()) + 1):
            news = np.flatnonzero((new.depth == depth) & (self.origin < 0))
            parents = new.parent[news]
            parents = parents[self.origin[parents] >= 0]
            if not len(parents):
                continue
            news = np.flatnonzero(marked(parents, len(new))[new.parent] & (new.depth > 0))
            is_partner = marked(self.origin[parents], len(old))
            olds = np.flatnonzero(is_partner[old.parent] & (old.depth > 0))
            self._pair_siblings(olds, news)

    def _pair_siblings(self, olds: Ints, news: Ints) -> None:
        """Takes all the children, paired or not, of parents that are paired."""
        old, new = self.old, self.new
        old_home = old.parent[olds].astype(np.uint64) * _SCATTER
        new_home = self.origin[new.parent[news]].astype(np.uint64) * _SCATTER

        def alike(column: str, must_be_unique: bool = False) -> tuple[Ints, Ints]:
            old_keys, new_keys = getattr(old, column)[olds], getattr(new, column)[news]
            is_old = ~self.is_taken[olds] & (old_keys != 0)
            is_new = (self.origin[news] < 0) & (new_keys != 0)
            old_keys, new_keys = old_keys + old_home, new_keys + new_home
            if must_be_unique:
                is_old &= _is_unique(old_keys)
                is_new &= _is_unique(new_keys)
            old_at, new_at = _equal(old_keys[is_old], new_keys[is_new])
            return olds[is_old][old_at], news[is_new][new_at]

        self._pair_subtrees(*alike("exact"))
        self._pair(*alike("wording"))
        self._pair(*alike("stated", must_be_unique=True))
        self._pair(*alike("lead", must_be_unique=True))
        # An only title is still the title when reworded. An only chapter may be another chapter.
        only_olds, only_news = alike("family", must_be_unique=True)
        is_plain = ~self.is_node[only_olds]
        self._pair(only_olds[is_plain], only_news[is_plain])

        is_old, is_new = ~self.is_taken[olds], (self.origin[news] < 0) & ~self._compared[news]
        self._compared[news] = True
        old_kinds, new_kinds = old_home + old.family[olds], new_home + new.family[news]
        for group in _groups(olds[is_old], old_kinds[is_old], news[is_new], new_kinds[is_new]):
            self._pair_corrected(*group)

    def _pair_corrected(self, olds: list[int], news: list[int]) -> None:
        """Siblings of one name, by the likeness of their texts."""
        texts: dict[int, str] = {}
        scored = []
        for place, other in enumerate(news):
            text, middle = self.new.text(other, COMPARED_BYTES), place * len(olds) // len(news)
            near = olds[max(middle - REACH, 0) : middle + REACH + 1]
            texts = {one: texts.get(one) or self.old.text(one, COMPARED_BYTES) for one in near}
            for one, before in texts.items():
                least = NODE_SIMILARITY if self.is_node[one] else SIMILARITY
                score = fuzz.ratio(before, text, score_cutoff=least)
                if score and not (self.is_node[one] and _are_numbered_apart(before, text)):
                    scored.append((one, other, score))
        if scored:
            self._pair_best(*map(np.array, zip(*scored, strict=True)))


def _are_numbered_apart(before: str, after: str) -> bool:
    """“Series 1” and “Series 2” are alike, but neither corrects the other."""
    if max(len(before), len(after)) > LABEL_LENGTH:
        return False
    one, other = set(_NUMBER.findall(before)), set(_NUMBER.findall(after))
    return not (one <= other or other <= one)


def _is_unique(keys: Ints) -> Mask:
    return marked(_unique_in_order(keys), len(keys))


def _unique_in_order(keys: Ints) -> Ints:
    """The indexes of the keys that occur once, from the least key up."""
    order = np.argsort(keys).astype(np.int32)
    is_first = first_of_runs(keys[order])
    return order[is_first & np.append(is_first[1:], True)[: len(keys)]]


def _equal(old_keys: Ints, new_keys: Ints) -> tuple[Ints, Ints]:
    """The indexes of equal keys. Where a key repeats, the first goes with the first, and so on."""
    old_order, new_order = np.argsort(old_keys, kind="stable"), np.argsort(new_keys, kind="stable")
    old_keys, new_keys = old_keys[old_order], new_keys[new_order]
    firsts = np.flatnonzero(first_of_runs(new_keys))
    at = old_keys.searchsorted(new_keys) + np.arange(len(new_keys))
    at -= spread(firsts, firsts, len(new_keys))
    is_found = at < len(old_keys)
    is_found[is_found] = old_keys[at[is_found]] == new_keys[is_found]
    return old_order[at[is_found]], new_order[is_found]


def _groups(
    olds: Ints, old_keys: Ints, news: Ints, new_keys: Ints
) -> Iterator[tuple[list[int], list[int]]]:
    old_order, new_order = np.argsort(old_keys, kind="stable"), np.argsort(new_keys, kind="stable")
    olds, old_keys = olds[old_order], old_keys[old_order]
    news, new_keys = news[new_order], new_keys[new_order]
    keys = np.intersect1d(old_keys, new_keys)
    bounds = [
        side.searchsorted(keys, end) for side in (old_keys, new_keys) for end in ("left", "right")
    ]
    for old_low, old_high, new_low, new_high in zip(*bounds, strict=True):
        yield olds[old_low:old_high].tolist(), news[new_low:new_high].tolist()
