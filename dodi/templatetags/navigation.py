from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.http.details import wants_details

register = template.Library()
register.filter(wants_details)

SECTIONS = [
    ("search", _("Search")),
    ("browse", _("Browse")),
    ("lookup", _("Lookup")),
    ("structure", _("Structure")),
    ("similar", _("Similarity")),
    ("documents", _("Documents")),
    ("thesauri", _("Thesaurus")),
]


@register.simple_tag(takes_context=True)
def site_sections(context: template.Context) -> list[dict[str, Any]]:
    path = context["request"].path
    links = [(reverse(page), label) for page, label in SECTIONS]
    return [
        {"url": url, "label": label, "is_current": path.startswith(url)} for url, label in links
    ]
