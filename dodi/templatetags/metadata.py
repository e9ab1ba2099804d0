"""What a page's head tells other programs."""

import json
from typing import Any
from urllib.parse import urlencode

from django import template
from django.utils.safestring import mark_safe

from documents.access.rules import Access
from documents.export.citations.item import describe_item
from documents.export.citations.page_tags import citation_tags, linked_data
from documents.models import Document, OutlineNode
from documents.rendering.readings import Reading

register = template.Library()


@register.simple_tag(takes_context=True)
def canonical_address(context: template.Context) -> str:
    """Without what only marks or styles the page. One that is a query's answer has none."""
    request, node = context.get("request"), context.get("node")
    if request is None:
        return ""
    query = {}
    if isinstance(node, OutlineNode) and isinstance(context.get("document"), Document):
        query = {"node": node.pk if node.level else None, "start": request.GET.get("start")}
    elif request.GET:
        return ""
    kept = urlencode({name: value for name, value in query.items() if value})
    return request.build_absolute_uri(request.path) + (f"?{kept}" if kept else "")


@register.inclusion_tag("parts/document_metadata.html", takes_context=True)
def document_metadata(
    context: template.Context, document: Document, node: OutlineNode
) -> dict[str, Any]:
    request, element = context["request"], node.source_element if node.level else None
    access = Access.for_user(request.user)
    item = describe_item(document, access, element, request.build_absolute_uri, Reading())
    # No text can then end the script element.
    data = json.dumps(linked_data(item), ensure_ascii=False).replace("<", "\\u003c")
    return {"tags": citation_tags(item), "linked_data": mark_safe(data)}
