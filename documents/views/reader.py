"""The reader: the contents beside the text, which is rendered a part at a time."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render as render_page
from django.urls import reverse
from lxml import etree
from rest_framework import serializers

from core import limits
from core.http.details import wants_details
from core.http.pages import changed_url
from core.http.parameters import Parameters, key_field
from documents.access import branches
from documents.access.content import Content, Span
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.profiles.level_names import shown_level_name
from documents.profiles.profile import Profile
from documents.rendering.excerpts import NAMESPACE
from documents.rendering.highlights import mark_words
from documents.rendering.presentation import Presentation, drop_technical_details, having_class
from documents.rendering.readings import Reading
from documents.storage.partition_rows import LAST_POSITION
from documents.views.asides import Asides
from documents.views.finding import Finding
from documents.views.links import to_anchor
from documents.views.pages import reading_page
from documents.views.paging import Page, Turn, first_element, list_page, start_for, text_page
from documents.views.tree import open_tree

# Characters of XML on one page. Terms are dense, so a page of them is shorter.
PROSE_PAGE = 120_000
TERMS_PAGE = 8_000
_PLACES = ("node", "element", "start", "first")


class ReaderParameters(Parameters):
    node = key_field("")
    element = key_field("")
    start = serializers.IntegerField(required=False, min_value=0, max_value=LAST_POSITION)
    first = key_field("")
    q = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)
    mark = serializers.ListField(child=serializers.CharField(max_length=500), default=list)
    stylesheet = serializers.CharField(required=False)


@reading_page
def reader(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    document = access.document(pk)
    if anchor := request.GET.get("anchor"):
        return to_anchor(request, access, document, anchor)
    parameters = ReaderParameters.read(request.GET)
    content, target = Content(document, access), parameters.get("element")
    finding = Finding(content, access, parameters["q"], parameters["mark"])
    if parameters["q"] and finding.matches.best and parameters.keys().isdisjoint(_PLACES):
        target = finding.matches.best[0].element
    tops = branches.top_nodes(document, access)
    node = access.node(parameters["node"], document) if "node" in parameters else tops[0]
    if target is not None:
        node = _holder(document, access, content.span(target)) or tops[0]
    reading = Reading.asked_in(request.GET)
    presentation = Presentation(content, parameters.get("stylesheet"), reading)
    page = _page(content, access, presentation.profile, node, target, parameters)

    is_technical = wants_details(request)
    export_url = reverse("api:document-export", args=[document.pk])
    html = presentation.page(page.excerpt.root)
    if is_technical:
        _link_to_xml(html, export_url)
    else:
        drop_technical_details(html)
    asides = Asides(content, access, presentation, is_technical)
    witnesses = asides.witnesses(html, reading.witness)
    mark_words(html, finding.words)
    _reveal(html, target)
    trail = branches.ancestors([node], access)[node.pk]
    above = [step for step in trail[:-1] if not step.is_dummy]
    part = {"element": node.element} if node.level and node.element else {}
    context = {
        "document": document,
        "title": access.title(document),
        "is_whole": access.sees_whole(document),
        "is_limited": not access.whole_collections().filter(pk=document.collection_id).exists(),
        "is_technical": is_technical,
        "node": node,
        "cited": target or node.element,
        "link_url": reading.added_to(reverse("link-to", args=[document.pk], query=part)),
        "block_query": reading.added_to("?element=ELEMENT"),
        "level_name": shown_level_name(node.level_name),
        "trail": above,
        "tree": open_tree(tops, trail, access, is_technical),
        "has_heading": _mark_lead(html, node),
        "has_boxes": html.find(".//input") is not None,
        "most_ticked": limits.TICKED_PARTS,
        "reading": reading,
        "has_readings": reading.form == "original" or bool(having_class(html, "varies")),
        "witnesses": witnesses,
        "kept": _kept(request),
        "conditions": asides.conditions(above),
        "open_page": asides.open_page(page.start),
        "finding": finding.context(request, html, target or page.excerpt.first),
        "html": presentation.html(html),
        "export_url": f"{export_url}?node={node.pk}&" if node.level else f"{export_url}?",
        "previous": _turn(request, node, page.previous) or _neighbour(request, node, access, True),
        "next": _turn(request, node, page.next) or _neighbour(request, node, access, False),
        "api_url": reverse("api:document-outline", args=[document.pk]) + f"?node={node.pk}",
    }
    response = render_page(request, "documents/reader.html", context)
    response.image_hosts = presentation.images.hosts  # type: ignore[attr-defined]
    return response


def _holder(document: Document, access: Access, span: Span) -> OutlineNode | None:
    """The nearest outline node at or above an element."""
    above = span.start.stored.partition.open_at(span.start.offset + 1)
    holders = access.nodes().filter(document=document, element__in=[one.id for one in above])
    return max(holders.order_by(), key=lambda node: node.level, default=None)


def _page(
    content: Content,
    access: Access,
    profile: Profile,
    node: OutlineNode,
    target: int | None,
    parameters: dict[str, Any],
) -> Page:
    span, start = content.node_span(node), parameters.get("start")
    size = TERMS_PAGE if content.document.is_classification else PROSE_PAGE
    if rows := profile.parts_per_page:
        first = first_element(content, span, start) if start else parameters.get("first")
        page = list_page(content, access, span, size, rows, first)
        if target is None or page.excerpt.root.xpath(
            f"//@d:id[. = {target}]", namespaces={"d": NAMESPACE[1:-1]}
        ):
            return page
        return list_page(content, access, span, size, rows, target)
    if start is None and target is not None:
        start = start_for(content, span, size, target)
    return text_page(content, access, span, size, start or 0)


def _reveal(html: etree._Element, target: int | None) -> None:
    for found in html.xpath(".//*[@id = $id]", id=f"e{target}"):
        found.set("class", f"{found.get('class', '')} found".strip())
        for folded in found.xpath(
            "ancestor-or-self::details | self::*[not(@data-node)]//details | .//details[.//mark]"
        ):
            folded.set("open", "")


def _mark_lead(html: etree._Element, node: OutlineNode) -> bool:
    """Whether the text begins with the node's own heading, which is then set as the title."""
    for heading in html.xpath("(.//h2)[1][not(ancestor::details)]"):
        if heading.xpath("ancestor::*[@data-node][1]/@id") == [f"e{node.element}"]:
            heading.set("class", f"{heading.get('class', '')} lead-heading")
            return True
    return False


def _link_to_xml(html: etree._Element, export_url: str) -> None:
    for element in html.xpath(".//*[@data-node and @id and not(self::tr)]"):
        if (key := element.get("id")[1:]).isdigit():
            address = f"{export_url}?element={key}"
            link = etree.Element("a", {"class": "part-link generated", "href": address})
            link.text, link.tail, element.text = "XML", element.text, None
            element.insert(0, link)


def _kept(request: HttpRequest) -> list[tuple[str, str]]:
    """What the switch between readings sends again."""
    names = (*_PLACES, "q", "mark", "stylesheet")
    return [(name, value) for name in names for value in request.GET.getlist(name)]


def _turn(request: HttpRequest, node: OutlineNode, turn: Turn) -> str | None:
    if turn is None:
        return None
    return changed_url(request, **dict.fromkeys(_PLACES) | {"node": node.pk} | turn)


def _neighbour(request: HttpRequest, node: OutlineNode, access: Access, before: bool) -> str | None:
    nodes = access.nodes().filter(tree_id=node.tree_id, element__isnull=False).order_by("lft")
    if not node.level:
        return None
    if before:
        found = nodes.filter(level=node.level, lft__lt=node.lft).last()
    else:
        found = nodes.filter(lft__gt=node.rght).first()
    return _turn(request, found, {}) if found else None
