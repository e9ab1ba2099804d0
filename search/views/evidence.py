"""The thesaurus pages cannot import search, so they load these by name."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from documents.access.rules import Access
from documents.views.pages import reading_page
from search.evidence.effects import list_swamping
from search.evidence.terms import concept_fragments
from search.evidence.unused import list_unused
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from thesaurus.concepts.hierarchy import narrower_of
from thesaurus.concepts.visibility import visible_concepts, visible_thesauri

SHOWN_FRAGMENTS = 5


@reading_page
def fragments_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    concept = get_object_or_404(visible_concepts(access), pk=key)
    asked, answer = concept_fragments(concept, access, SHOWN_FRAGMENTS)
    subject = {"filter": [f"concept:{concept.pk}"]}
    context = {
        "concept": concept,
        "indexed": _indexed(subject, access, SHOWN_FRAGMENTS),
        "indexed_with_narrower": _indexed(subject | {"narrower": "true"}, access, 0),
        "answer": answer,
        "search_url": reverse("search", query=asked),
        "narrower_url": reverse("search", query=asked | {"expand": "narrower"}),
        "has_narrower": narrower_of(concept, access).exists(),
        "api_url": reverse("api:search", query=asked),
    }
    return render(request, "thesaurus/fragments.html", context)


def _indexed(query: dict[str, Any], access: Access, limit: int) -> dict[str, Any]:
    answer = search(SearchParameters.read(query | {"limit": limit}), access)
    return answer | {"url": reverse("search", query=query)}


@reading_page
def unused_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    thesaurus = get_object_or_404(visible_thesauri(access), pk=key)
    context = {
        "thesaurus": thesaurus,
        "heading": _("Terms that no document uses"),
        "answer": list_unused(request, access, thesaurus),
        "api_url": reverse("api:unused-terms", args=[key], query=request.GET),
    }
    return render(request, "thesaurus/unused.html", context)


@reading_page
def swamping_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    thesaurus = get_object_or_404(visible_thesauri(access), pk=key)
    context = {
        "thesaurus": thesaurus,
        "heading": _("Terms that swamp a search"),
        "answer": list_swamping(request, access, thesaurus),
        "api_url": reverse("api:swamping-terms", args=[key], query=request.GET),
    }
    return render(request, "thesaurus/swamping.html", context)
