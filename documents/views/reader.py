"""The reader: an outline beside the text, which is rendered a part at a time."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render as render_page
from django.urls import reverse
from django.utils.translation import gettext as _
from lxml import etree
from rest_framework import serializers

from core.errors import NotFoundError
from core.http.pages import changed_url
from core.http.parameters import Parameters, key_field
from documents.access import branches
from documents.access.content import Content, Span
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.profiles.level_names import shown_level_name
from documents.profiles.profile import Profile
from documents.rendering.excerpts import excerpts
from documents.rendering.highlights import mark_words
from documents.rendering.render import render, to_html
from documents.storage.partition_rows import LAST_POSITION, positions_before
from documents.views.pages import reading_page

# Characters of XML on one page. Terms are dense, so a page of them is shorter.
PROSE_PAGE = 120_000
TERMS_PAGE = 8_000
SIBLINGS_SHOWN = 25
MOST_MARKS = 20


class ReaderParameters(Parameters):
    node = key_field("")
    element = key_field("")
    start = serializers.IntegerField(required=False, min_value=0, max_value=LAST_POSITION)
    mark = serializers.ListField(child=serializers.CharField(max_length=500), default=list)
    stylesheet = serializers.CharField(required=False)


class TreeParameters(Parameters):
    after = key_field("")
    before = key_field("")


@reading_page
def reader(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    document = access.document(pk)
    parameters = ReaderParameters.read(request.GET)
    content, target = Content(document, access), parameters.get("element")
    tops = branches.top_nodes(document, access)
    start = parameters.get("start", 0)
    node = access.node(parameters["node"], document) if "node" in parameters else tops[0]
    if target is not None:
        found = content.span(target)
        node = _holder(document, access, found) or tops[0]
        start = parameters.get("start", found.start.stored.position)
    span = content.node_span(node)
    size = TERMS_PAGE if document.profile["name"] == "dodi" else PROSE_PAGE
    excerpt = next(excerpts(content, access, span, size, start), None)
    if excerpt is None:
        raise NotFoundError(_("This part of the document no longer exists."))

    profile = Profile.from_json(document.profile)
    html = render(excerpt.root, profile, parameters.get("stylesheet"))
    export_url = reverse("api:document-export", args=[document.pk])
    _decorate(html, target, parameters["mark"][:MOST_MARKS], export_url)
    trail = branches.ancestors([node], access)[node.pk]
    earlier = _earlier_start(content, span, excerpt.position, size)
    context = {
        "document": document,
        "title": access.title(document),
        "is_whole": access.sees_whole(document),
        "node": node,
        "level_name": map(shown_level_name, profile.level_names[node.level : node.level + 1]),
        "trail": [step for step in trail[:-1] if not step.is_dummy],
        "tree": _open_tree(tops, trail, access),
        "html": to_html(html),
        "export_url": f"{export_url}?node={node.pk}&" if node.level else f"{export_url}?",
        "previous": earlier and _page_url(request, node, earlier),
        "next": excerpt.next_position and _page_url(request, node, excerpt.next_position),
        "api_url": reverse("api:document-outline", args=[document.pk]) + f"?node={node.pk}",
    }
    context["previous"] = context["previous"] or _neighbour(node, access, before=True)
    context["next"] = context["next"] or _neighbour(node, access, before=False)
    return render_page(request, "documents/reader.html", context)


@reading_page
def tree_items(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    """A page of a node's children, as list items for the reader's tree."""
    parent, parameters = access.node(pk), TreeParameters.read(request.GET)
    if "before" in parameters:
        branch = branches.branch_before(parent, access, access.node(parameters["before"]))
    else:
        after = access.node(parameters["after"]) if "after" in parameters else None
        branch = branches.branch_after(parent, access, after)
    return render_page(request, "documents/tree.html", {"tree": {"branch": branch}})


def _holder(document: Document, access: Access, span: Span) -> OutlineNode | None:
    """The nearest outline node at or above an element."""
    above = span.start.stored.partition.open_at(span.start.offset + 1)
    holders = access.nodes().filter(document=document, element__in=[one.id for one in above])
    return max(holders.order_by(), key=lambda node: node.level, default=None)


def _decorate(html: etree._Element, target: int | None, words: list[str], export_url: str) -> None:
    by_id = {element.get("id"): element for element in html.iterfind(".//*[@id]")}
    found = by_id.get(f"e{target}")
    if found is not None:
        found.set("class", f"{found.get('class', '')} found".strip())
        for folded in found.xpath("ancestor-or-self::details | .//details"):
            folded.set("open", "")
    mark_words(html if found is None else found, words)
    for name, element in by_id.items():
        if element.get("data-node") and name[1:].isdigit() and element.tag != "tr":
            address = f"{export_url}?element={name[1:]}"
            link = etree.Element("a", {"class": "part-link generated", "href": address})
            link.text, link.tail, element.text = "XML", element.text, None
            element.insert(0, link)


def _open_tree(tops: list[OutlineNode], trail: list[OutlineNode], access: Access) -> dict[str, Any]:
    """Nested branches, open down to the current node's children."""
    tree: dict[str, Any] = {"branch": branches.branch_after(trail[-1], access)}
    for parent, child in zip(trail[-2::-1], trail[:0:-1], strict=True):
        branch = branches.branch_around(parent, child, access, SIBLINGS_SHOWN)
        tree = {"branch": branch, "open": child.pk, "below": tree}
    return {"branch": branches.make_branch(tops, access), "open": trail[0].pk, "below": tree}


def _earlier_start(content: Content, span: Span, position: int, size: int) -> int | None:
    """Where the page before starts: the nearest earlier partitions that show anything."""
    first = span.start.stored.position
    total, start = 0, None
    for earlier in positions_before(content.document.pk, first, position):
        stretch = next(content.stretches(span, earlier))
        if stretch.position == earlier:
            total += len(stretch.xml)
            if start and total > size:
                break
            start = earlier
    return start


def _page_url(request: HttpRequest, node: OutlineNode, start: int) -> str:
    return changed_url(request, node=node.pk, start=start, element=None, mark=None)


def _neighbour(node: OutlineNode, access: Access, before: bool) -> str | None:
    nodes = access.nodes().filter(tree_id=node.tree_id, element__isnull=False).order_by("lft")
    if before:
        found = nodes.filter(level=node.level, lft__lt=node.lft).last()
    else:
        found = nodes.filter(lft__gt=node.rght).first()
    return found.get_absolute_url() if found else None
