"""The lookup page."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from core.http.pages import api_twin, changed_url
from core.http.parameters import with_page_links
from documents.access import branches as browsing
from documents.access.levels import Level
from documents.access.rules import Access
from documents.profiles.level_names import shown_level_name
from documents.views.pages import reading_page
from search.lookup.parameters import (
    LookupParameters,
)
from search.lookup.regeneration import regenerate, to_html
from search.lookup.scopes import SCOPES
from search.lookup.service import Match, look_up

PAGE = 100
PICTURE_REACH = 3
PICTURE_CHILDREN = 7


@reading_page
def lookup_page(request: HttpRequest, access: Access) -> HttpResponse:
    context: dict[str, Any] = {"collections": list(access.collections())}
    if not (request.GET.get("term", "").strip() or request.GET.get("node")):
        context["examples"] = access.nodes().filter(level=1, document__is_aligned=True)[:8]
        return render(request, "search/lookup.html", context)
    parameters = LookupParameters.read(request.GET) | {"limit": PAGE}
    lookup = look_up(parameters, access)
    only = lookup.matches[0] if len(lookup.matches) == 1 else None
    context |= {
        "lookup": lookup,
        "term": lookup.term or (only.node.label if only else ""),
        "pages": with_page_links({"count": lookup.count}, request, PAGE, parameters["offset"]),
        "html": to_html(regenerate(lookup)),
        "scopes": [
            (name, label, changed_url(request, scope=name)) for name, label in SCOPES.items()
        ],
        "choices": [(match, changed_url(request, node=match.node.pk)) for match in lookup.matches],
        "api_url": api_twin(request, "api:lookup"),
        "xml_url": api_twin(request, "api:lookup", format="xml"),
        "html_url": api_twin(request, "api:lookup", format="html"),
        "only": only,
    }
    if lookup.matches:
        first = lookup.matches[0]
        context["levels"] = _levels(first, access)
        context["chosen_level"] = parameters.get("level", first.node.level)
        context["withins"] = [("document", _("The document")), ("subtree", _("The NTP subtree"))]
    if only:
        context["picture"] = _picture(only, access)
    return render(request, "search/lookup.html", context)


def _level_name(level: int, kinds: Iterable[str]) -> str:
    name = ", ".join(map(shown_level_name, sorted(set(kinds) - {""})))
    return f"{level} · {name}" if name else str(level)


def _levels(match: Match, access: Access) -> list[tuple[Level, str]]:
    """The numbers, and then the kinds that are not simply one of them."""
    nodes = access.nodes().filter(tree_id=match.node.tree_id)
    choices: dict[Level, str] = {}
    for level in range(match.document.height + 1):
        if (first := nodes.filter(level=level).first()) is not None:
            choices[level] = _level_name(level, [] if first.kind else [first.level_name])
    if any(rule.get("kind") for rule in match.document.profile["rules"]):
        kinds = nodes.exclude(kind="").order_by("kind").values_list("kind", flat=True).distinct()
        choices |= {kind: shown_level_name(kind) for kind in kinds}
    return list(choices.items())


def _picture(match: Match, access: Access) -> list[dict[str, Any]]:
    """A row for each level from the top to the node's children, with its path through them."""
    trail = match.trail
    branches = [browsing.Branch(trail[:1])]
    branches += [
        browsing.Children(parent, access).around(child, PICTURE_REACH)
        for parent, child in pairwise(trail)
    ]
    below = match.node
    while children := list(browsing.children_of(below, access)[: PICTURE_CHILDREN + 1]):
        branches.append(
            browsing.Branch(children[:PICTURE_CHILDREN], False, len(children) > PICTURE_CHILDREN)
        )
        # Follow a lone dummy down to the children that it stands before.
        if len(children) > 1 or not children[0].is_dummy:
            break
        below = children[0]
    on_path = {step.pk for step in trail}
    return [
        {
            "name": _level_name(branch.nodes[0].level, (one.level_name for one in branch.nodes)),
            "branch": branch,
            "on_path": on_path,
        }
        for branch in branches
    ]
