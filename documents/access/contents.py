"""An outline without its dummies, a level at a time and in the document's order."""

from documents.access.branches import PAGE, Branch, make_branch
from documents.access.rules import Access
from documents.models import NodeKind, OutlineNode


def _beside(
    parent: OutlineNode,
    access: Access,
    count: int,
    after: OutlineNode | None = None,
    before: OutlineNode | None = None,
) -> list[OutlineNode]:
    """The nearest first."""
    children = access.nodes().filter(real_parent=parent).exclude(dummy_id=NodeKind.DUMMY)
    if before:
        return list(children.filter(order__lt=before.order).order_by("-order")[:count])
    return list(
        (children.filter(order__gt=after.order) if after else children).order_by("order")[:count]
    )


def branch_after(parent: OutlineNode, access: Access, after: OutlineNode | None = None) -> Branch:
    found = _beside(parent, access, PAGE + 1, after=after)
    return make_branch(found[:PAGE], access, has_later=len(found) > PAGE)


def branch_before(parent: OutlineNode, access: Access, before: OutlineNode) -> Branch:
    found = _beside(parent, access, PAGE + 1, before=before)
    return make_branch(found[:PAGE][::-1], access, has_earlier=len(found) > PAGE)


def branch_around(parent: OutlineNode, child: OutlineNode, access: Access, reach: int) -> Branch:
    earlier = _beside(parent, access, reach + 1, before=child)
    later = _beside(parent, access, reach + 1, after=child)
    nodes = [*earlier[:reach][::-1], child, *later[:reach]]
    return make_branch(nodes, access, len(earlier) > reach, len(later) > reach)
