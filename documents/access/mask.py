"""What a grant allows, and which elements of a skeleton that comes to."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from django.db.models import IntegerField, Q, QuerySet
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast

from core.arrays import Ints, Mask, covered, joined
from core.database import batches
from documents.models import OutlineNode
from documents.storage.flags import RESTRICTED
from documents.storage.skeleton import Skeleton


class Subtree(NamedTuple):
    document: int
    element: int
    lft: int
    rght: int


@dataclass(frozen=True)
class Rule:
    """One grant. The defaults are no limit."""

    max_level: int | None = None
    subtrees: frozenset[Subtree] | None = None
    down_to: frozenset[str] = frozenset()  # Kinds, each of which is a limit.
    hides_restricted: bool = False

    def limited_to(self, level: int | str) -> Self:
        if isinstance(level, str):
            return replace(self, down_to=self.down_to | {level})
        return replace(
            self, max_level=level if self.max_level is None else min(self.max_level, level)
        )


Rules = frozenset[Rule]
WHOLE: Rules = frozenset([Rule()])
# All but what the documents themselves mark as not public.
PUBLIC: Rules = frozenset([Rule(hides_restricted=True)])


def within_depth(rule: Rule) -> Q:
    """For outline nodes: all of the rule but its subtrees."""
    allowed = Q(is_restricted=False) if rule.hides_restricted else Q()
    if rule.max_level is not None:
        allowed &= Q(level__lte=rule.max_level)
    return allowed & _down_to(rule.down_to)


def rank_of(kind: str) -> Cast:
    """In a node's document. Null if its profile does not know the kind, so that no node passes."""
    return Cast(KeyTextTransform(kind, "document__kind_ranks"), IntegerField())


def _down_to(kinds: frozenset[str]) -> Q:
    return Q(*(Q(kind_rank__lte=rank_of(kind)) for kind in sorted(kinds)))


def visible_elements(skeleton: Skeleton, documents: list[int], rules: Rules) -> Mask:
    """The elements that the rules show. `documents` has the key of each of the skeleton's roots.

    For a rule with kinds, the stored outlines must be those of the skeleton.
    """
    visible = np.zeros(len(skeleton), dtype=bool)
    for rule in rules:
        inside = np.ones(len(skeleton), dtype=bool)
        if rule.subtrees is not None:
            inside = _within(skeleton, _tops(skeleton, documents, rule.subtrees))
        if rule.max_level is not None:
            inside &= skeleton.level <= rule.max_level
        if rule.down_to:
            allowed = OutlineNode.objects.filter(_down_to(rule.down_to))
            is_allowed = node_values(skeleton, documents, allowed, "level")[0] >= 0
            inside &= ~_within(skeleton, skeleton.nodes[~is_allowed])
        if rule.hides_restricted:
            is_restricted = (skeleton.flags & RESTRICTED) > 0
            # A heading takes the siblings that it owns with it.
            inside &= ~is_restricted & ~_within(
                skeleton, skeleton.nodes[is_restricted[skeleton.nodes]]
            )
        visible |= inside
    return visible


def node_values(
    skeleton: Skeleton, documents: list[int], nodes: QuerySet[OutlineNode], column: str
) -> tuple[Ints, list]:
    """For each of the skeleton's nodes, an index into the column's values; -1 if it has no row."""
    numbers: dict[object, int] = {}
    found = {
        (document, element): numbers.setdefault(value, len(numbers))
        for some in batches(documents)
        for document, element, value in nodes.filter(tree_id__in=some)
        .order_by()
        .values_list("tree_id", "element", column)
    }
    owners = np.array(documents, dtype=np.int64)[skeleton.document_of(skeleton.nodes)]
    keys = zip(owners.tolist(), skeleton.ids[skeleton.nodes].tolist(), strict=True)
    return np.array([found.get(key, -1) for key in keys], dtype=np.int32), list(numbers)


def _within(skeleton: Skeleton, tops: Ints) -> Mask:
    return covered(tops, skeleton.extent(tops), len(skeleton)) > 0


def _tops(skeleton: Skeleton, documents: list[int], subtrees: frozenset[Subtree]) -> Ints:
    elements = defaultdict(list)
    for subtree in subtrees:
        elements[subtree.document].append(subtree.element)
    return joined(
        [
            root + np.flatnonzero(np.isin(skeleton.ids[root : skeleton.end[root]], elements[key]))
            for key, root in zip(documents, skeleton.roots.tolist(), strict=True)
            if key in elements
        ]
    )
