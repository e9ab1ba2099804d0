"""The formulas as they are written, over lxml trees whose words never touch across tags."""

import re
from dataclasses import dataclass
from functools import cache

from lxml import etree

ONE = 1_000_000


def words(element):
    return re.findall(r"\w+", " ".join(element.xpath("text()")).lower())


def children(element):
    return list(element.iterchildren(etree.Element))


def paths(element):
    below = [[element, *path] for child in children(element) for path in paths(child)]
    return below or [[element]]


def matched_share(ours, theirs, measure):
    pairs = sorted(
        (-measure(one, other), row, column)
        for row, one in enumerate(ours)
        for column, other in enumerate(theirs)
    )
    rows, columns, total = set(), set(), 0
    for negated, row, column in pairs:
        if row not in rows and column not in columns:
            rows.add(row)
            columns.add(column)
            total -= negated
    return total / max(len(ours), len(theirs))


@dataclass(eq=False)
class Oracle:
    synonyms: list
    tag_weight: float = 0.4
    value_weight: float = 0.6
    ss_weight: float = 0.5
    ids_weight: float = 0.3
    lcs_weight: float = 0.2
    threshold: float = 0.3

    def __post_init__(self):
        self.name_sim, self.node_sim = cache(self.name_sim), cache(self.node_sim)

    def name_sim(self, one, other):
        shorter, longer = sorted([one, other], key=len)
        is_long = len(shorter) >= (3 if shorter.isascii() else 2)
        if one == other or (is_long and shorter in longer):
            return 1
        reached = {one}
        for steps in (1, 2, 3):
            reached |= {term for group in self.synonyms if reached & set(group) for term in group}
            if other in reached:
                return 0.8**steps
        return 0

    def node_sim(self, one, other):
        score = self.name_sim(one.tag, other.tag)
        if wanted := words(one):
            best = [max((self.name_sim(a, b) for b in words(other)), default=0) for a in wanted]
            score = self.tag_weight * score + self.value_weight * sum(best) / len(best)
        return round(score * ONE)

    def match(self, one, other):
        score = self.node_sim(one, other)
        return score if score > round(self.threshold * ONE) else 0

    def leaf_sim(self, ours, theirs):
        if len(ours) >= len(theirs):
            along = [max(self.match(one, other) for other in theirs) for one in ours]
        else:
            along = [max(self.match(one, other) for one in ours) for other in theirs]
        return sum(along) * self.match(ours[-1], theirs[-1]) // (len(along) * ONE)

    def score(self, example, root):
        """The document's score, SS, IDS and LCS; None if nothing is like the example's root."""
        elements = list(root.iter(etree.Element))
        ss = max(self.node_sim(example, element) for element in elements)
        found = []
        for anchor in elements:
            if (
                ss
                and self.node_sim(example, anchor) == ss
                and children(example)
                and children(anchor)
            ):
                ids = matched_share(children(example), children(anchor), self.match)
                lcs = matched_share(paths(example), paths(anchor), self.leaf_sim)
                total = self.ss_weight * ss + self.ids_weight * ids + self.lcs_weight * lcs
                found.append((round(total), ss, ids, lcs))
        best = max(found, key=lambda parts: parts[0], default=(ss, ss, 0, 0))
        return [part / ONE for part in best] if ss else None
