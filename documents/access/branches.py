"""Reads an outline a level at a time, at a cost that does not grow with the tree."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef, QuerySet

from core.database import batches
from documents.access.rules import Access
from documents.models import Document, NodeKind, OutlineNode

PAGE = 50


@dataclass
class Branch:
    """Some consecutive children of a node, dummies included."""

    nodes: list[OutlineNode]
    has_earlier: bool = False
    has_later: bool = False
    expandable: set[int] = field(default_factory=set)


def ancestors(nodes: Iterable[OutlineNode], access: Access) -> dict[int, list[OutlineNode]]:
    """For each node, the visible nodes from the top down to it, dummies and itself included."""
    known = {node.pk: node for node in nodes}
    wanted, front = list(known), list(known.values())
    while missing := {node.parent_id for node in front if node.parent_id} - known.keys():
        front = list(access.nodes().filter(pk__in=missing).order_by())
        known |= {node.pk: node for node in front}
    trails = {}
    for key in wanted:
        trail = [known[key]]
        while trail[-1].parent_id in known:
            trail.append(known[trail[-1].parent_id])
        trails[key] = trail[::-1]
    return trails


def top_nodes(document: Document, access: Access) -> list[OutlineNode]:
    """The root; or, for a reader who was granted only subtrees, their tops."""
    if access.sees_root(document.pk, document.collection_id):
        return list(access.nodes().filter(tree_id=document.pk, level=0))
    granted = (top for rule in access.rules(document.collection_id) for top in rule.subtrees or ())
    elements = {top.element for top in granted if top.document == document.pk}
    tops: list[OutlineNode] = []
    for node in document.nodes.filter(element__in=elements).order_by("lft"):
        if not tops or node.lft > tops[-1].rght:
            tops.append(node)
    return tops


def children_of(node: OutlineNode, access: Access) -> QuerySet[OutlineNode]:
    inside = {"tree_id": node.tree_id, "level": node.level + 1, "lft__range": (node.lft, node.rght)}
    return access.nodes().filter(**inside).order_by("lft")


class Children:
    """A node's children, a page at a time. Without dummies, they are in the document's order."""

    def __init__(self, parent: OutlineNode, access: Access, has_dummies: bool = True) -> None:
        self._access = access
        if has_dummies:
            self._nodes, self._order = children_of(parent, access), "lft"
        else:
            real = access.nodes().filter(real_parent=parent).exclude(dummy_id=NodeKind.DUMMY)
            self._nodes, self._order = real.order_by("order"), "order"

    def after(self, child: OutlineNode | None = None) -> Branch:
        found = list((self._beyond(child, "gt") if child else self._nodes)[: PAGE + 1])
        return make_branch(found[:PAGE], self._access, has_later=len(found) > PAGE)

    def before(self, child: OutlineNode) -> Branch:
        found = list(self._beyond(child, "lt").reverse()[: PAGE + 1])
        return make_branch(found[:PAGE][::-1], self._access, has_earlier=len(found) > PAGE)

    def around(self, child: OutlineNode, reach: int) -> Branch:
        earlier = list(self._beyond(child, "lt").reverse()[: reach + 1])
        later = list(self._beyond(child, "gt")[: reach + 1])
        nodes = [*earlier[:reach][::-1], child, *later[:reach]]
        return make_branch(nodes, self._access, len(earlier) > reach, len(later) > reach)

    def _beyond(self, child: OutlineNode, side: str) -> QuerySet[OutlineNode]:
        return self._nodes.filter(**{f"{self._order}__{side}": getattr(child, self._order)})


def make_branch(
    nodes: list[OutlineNode], access: Access, has_earlier: bool = False, has_later: bool = False
) -> Branch:
    inner = [node for node in nodes if node.dummy_id != NodeKind.LEAF]
    if inner and not access.sees_whole(inner[0].document):
        inner = _with_children(inner, access)
    return Branch(nodes, has_earlier, has_later, {node.pk for node in inner})


def _with_children(nodes: list[OutlineNode], access: Access) -> list[OutlineNode]:
    children = access.nodes().filter(
        tree_id=OuterRef("tree_id"),
        level=OuterRef("level") + 1,
        lft__gt=OuterRef("lft"),
        lft__lt=OuterRef("rght"),
    )
    parents = OutlineNode.objects.filter(Exists(children))
    return [
        one for some in batches([node.pk for node in nodes]) for one in parents.filter(pk__in=some)
    ]
