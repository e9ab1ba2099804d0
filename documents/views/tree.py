"""The contents beside the text. Dummies are among the technical details."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import get_template
from django.utils.safestring import SafeString

from core.http.details import wants_details
from core.http.parameters import Parameters, key_field
from documents.access import branches
from documents.access.rules import Access
from documents.models import OutlineNode
from documents.views.pages import reading_page

SIBLINGS_SHOWN = 25


class TreeParameters(Parameters):
    after = key_field("")
    before = key_field("")


@reading_page
def tree_items(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    """A page of a node's children, as list items for the reader's tree."""
    parent, parameters = access.node(pk), TreeParameters.read(request.GET)
    children = branches.Children(parent, access, wants_details(request) or parent.is_dummy)
    if "before" in parameters:
        branch = children.before(access.node(parameters["before"]))
    else:
        after = access.node(parameters["after"]) if "after" in parameters else None
        branch = children.after(after)
    return render(request, "documents/tree.html", {"branch": branch, "parent": pk})


def open_tree(
    tops: list[OutlineNode], trail: list[OutlineNode], access: Access, has_dummies: bool
) -> SafeString:
    """List items, open down to the current node's children."""
    current = trail[-1].pk
    has_dummies = has_dummies or trail[0].is_dummy
    if not has_dummies:
        trail = [node for node in trail if not node.is_dummy]
    levels: list[tuple[branches.Branch, int | None, int | None]]
    levels = [(branches.Children(trail[-1], access, has_dummies).after(), trail[-1].pk, None)]
    for parent, child in zip(trail[-2::-1], trail[:0:-1], strict=True):
        siblings = branches.Children(parent, access, has_dummies).around(child, SIBLINGS_SHOWN)
        levels.append((siblings, parent.pk, child.pk))
    levels.append((branches.make_branch(tops, access), None, trail[0].pk))
    # From the inside out: a template that included itself would overflow on a deep outline.
    template, below = get_template("documents/tree.html"), SafeString()
    for branch, above, opened in levels:
        context = {"branch": branch, "parent": above, "opened": opened, "current": current}
        below = SafeString(template.render(context | {"below": below}) if branch.nodes else "")
    return below
