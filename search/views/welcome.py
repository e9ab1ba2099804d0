"""What the search page shows before there is a query."""

from typing import Any
from urllib.parse import urlencode

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from documents.models import Site
from thesaurus.concepts.visibility import visible_thesauri

SAMPLE_COLLECTION = "sample"
# Made for the sample, and shown only with it.
EXAMPLES = [
    ("search", {"q": "heart attack"}, _("A synonym finds “myocardial infarction”")),
    ("search", {"q": "lighthouse letters"}, _("A folder in an archive, with the box to ask for")),
    ("search", {"q": "천식은"}, _("Korean words match with any particle")),
    (
        "search",
        {"q": "herbal medicine", "expand": "narrower"},
        _("A broad term finds its narrower ones"),
    ),
    (
        "lookup",
        {"term": "internal medicine", "scope": "children"},
        _("The children of a term in a classification"),
    ),
    ("structure", {"q": "//sec[title='Results']/p"}, _("XPath across all documents")),
]


def welcome(access: Access) -> dict[str, Any]:
    counts = dict(access.documents().order_by().values_list("collection").annotate(Count("pk")))
    collections = [(one, counts[one.pk]) for one in access.collections() if one.pk in counts]
    has_sample = any(one.name == SAMPLE_COLLECTION for one, _count in collections)
    has_sample &= not Site.current().is_sample_removed
    is_worth_listing = len(collections) > 1 or any(one.description for one, _count in collections)
    examples = [
        {
            "url": f"{reverse(page)}?{urlencode(query)}",
            "query": next(iter(query.values())),
            "shows": shows,
        }
        for page, query, shows in EXAMPLES
    ]
    return {
        "document_count": sum(counts.values()),
        # A site without documents is there for its vocabularies.
        "thesauri": [] if counts else list(visible_thesauri(access)),
        "collections": is_worth_listing and collections,
        "examples": has_sample and examples,
    }
