"""What a lookup returns for the nodes that it found. Dummies are transparent to all but levels."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from documents.access.levels import Level, at_level
from documents.models import NodeKind, OutlineNode

SCOPES = {
    "node": _("Node"),
    "parent": _("Parent"),
    "children": _("Children"),
    "subtree": _("Subtree"),
    "siblings": _("Siblings"),
    "leaves": _("Leaves"),
    "synonyms": _("Synonyms"),
    "level": _("Level"),
    "document": _("Document"),
}
_REAL = ~Q(dummy_id=NodeKind.DUMMY)


def nodes_in_scope(
    scope: str,
    matches: Sequence[OutlineNode],
    visible: QuerySet[OutlineNode],
    level: Level | None = None,
    within: Sequence[OutlineNode | None] = (),
) -> QuerySet[OutlineNode]:
    """`level` and `within`, the tops of subtrees, are for the scope `level`."""
    nodes = visible.order_by("tree_id", "lft")
    if not matches:
        return nodes.none()
    keys = [match.pk for match in matches]
    parents = [match.real_parent_id for match in matches if match.real_parent_id]
    # A dummy chain stands at its first leaf, so `lft` is not the order of real siblings.
    as_written = nodes.order_by("tree_id", "real_parent", "order")
    match scope:
        case "parent":
            return nodes.filter(pk__in=parents)
        case "children":
            of_dummies = [
                _below(match) & Q(real_parent=match.real_parent_id)
                for match in matches
                if match.is_dummy
            ]
            return as_written.filter(_REAL, _any([Q(real_parent__in=keys), *of_dummies]))
        case "siblings":
            siblings = as_written.filter(_REAL, real_parent__in=parents)
            # Two matches under one parent are each other's siblings.
            alone = [match.pk for match in matches if parents.count(match.real_parent_id or 0) == 1]
            return siblings.exclude(pk__in=alone)
        case "subtree":
            return nodes.filter(_any([_below(match) for match in matches]))
        case "leaves":
            below = _any([_below(match) for match in matches])
            return nodes.filter(below, dummy_id=NodeKind.LEAF)
        case "level":
            tops = zip(matches, within or [None] * len(matches), strict=True)
            places = {
                (match.tree_id, match.level if level is None else level, top) for match, top in tops
            }
            return nodes.filter(
                _any(
                    [
                        (_below(top) if top else Q(tree_id=tree)) & at_level(at)
                        for tree, at, top in places
                    ]
                )
            )
        case "document":
            return nodes.filter(tree_id__in={match.tree_id for match in matches})
    return nodes.filter(pk__in=keys)


def _below(node: OutlineNode) -> Q:
    return Q(tree_id=node.tree_id, lft__range=(node.lft, node.rght))


def _any(conditions: list[Q]) -> Q:
    return Q(*conditions, _connector=Q.OR)
