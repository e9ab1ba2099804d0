"""A document's or a part's fields and citation, for any page that shows one."""

from typing import Any

from django import template
from django.urls import reverse

from documents.access.fields import document_fields, field_trails
from documents.access.rules import Access
from documents.export.citations.formats import as_text
from documents.export.citations.item import describe_item
from documents.fields.names import (
    PARTICULARS,
    field_title,
    in_shown_order,
    shown_value,
    whereabouts,
)
from documents.fields.values import inherited
from documents.models import Document, OutlineNode
from documents.profiles.level_names import shown_level_name
from documents.rendering.readings import Reading
from search.index.fields.subjects import concepts_of

SHOWN_VALUES = 12
register = template.Library()
register.filter("shown_as", lambda text, name: shown_value(name, text))
register.filter("shown_kind", shown_level_name)


@register.inclusion_tag("fields/cite.html", takes_context=True)
def cite_this(
    context: template.Context, document: Document, element: int | None, reading: Reading
) -> dict[str, Any]:
    request, element = context["request"], element or None
    access = Access.for_user(request.user)
    item = describe_item(document, access, element, request.build_absolute_uri, reading)
    part = ({"element": element} if element else {}) | reading.query
    return {
        "text": as_text(item).strip(),
        "downloads": [
            (label, reverse("api:document-cite", args=[document.pk], query=part | {"format": name}))
            for name, label in [("ris", "RIS"), ("bibtex", "BibTeX"), ("csl", "CSL-JSON")]
        ],
    }


@register.inclusion_tag("fields/list.html", takes_context=True)
def field_list(
    context: template.Context, document: Document, node: OutlineNode | None = None
) -> dict[str, Any]:
    access = Access.for_user(context["request"].user)
    trail = field_trails([node], access)[0] if node else [document_fields(document, access)]
    fields = inherited(trail)
    if "container" in fields:
        fields["container"] = [", ".join(whereabouts(trail))]
    concepts = concepts_of(fields.get("subject", []), access)
    rows = []
    for name in in_shown_order(fields):
        is_linked = name not in PARTICULARS and name != "date"
        values = [
            {
                "label": shown_value(name, text),
                "url": is_linked and reverse("search", query={"filter": f"{name}:{text}"}),
                "concept": name == "subject" and concepts.get(text),
            }
            for text in fields[name]
        ]
        shown, more = values[:SHOWN_VALUES], values[SHOWN_VALUES:]
        rows.append({"title": field_title(name), "shown": shown, "more": more})
    return {"rows": rows}


@register.filter
def crumbs_beside_title(hit: dict[str, Any]) -> list[str]:
    """A folder's are those above it, and an article's those between its title and the hit."""
    crumbs = hit["breadcrumb"]
    if hit["title"] != hit["document"]["title"]:
        return crumbs[:-1]
    return crumbs[1:] if crumbs[:1] == [hit["title"]] else crumbs


@register.filter
def dates_beside_title(hit: dict[str, Any]) -> str:
    """Less those that the title has already."""
    dates = (shown_value("date", date) for date in hit["fields"].get("date", [])[:3])
    return ", ".join(date for date in dates if date.replace("–", "-") not in hit["title"])
