"""The search page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from core.database import snapshot
from core.errors import InputError
from core.http.pages import api_twin
from documents.access.rules import Access
from documents.views.pages import scope_context
from search.keywords.misses import note_miss
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from search.views.keyword_results import present_answer
from search.views.unit_choices import unit_choices
from search.views.welcome import welcome

EXPANSIONS = [
    ("synonyms", _("Synonyms")),
    ("narrower", _("Synonyms and narrower terms")),
    ("related", _("Those and related terms")),
    ("none", _("Nothing")),
]
MATCHES = [("all", _("All words")), ("any", _("Any word"))]
_OPTIONS = (
    "unit",
    "levels",
    "expand",
    "match",
    "collection",
    "group",
    "xpath",
    "budget",
    "explain",
)


def search_page(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"expansions": EXPANSIONS, "matches": MATCHES}
    parameters, answer, status = {}, None, 200
    with snapshot():
        access = Access.for_user(request.user)
        context |= scope_context(request, access)
        if not request.GET.get("q", "").strip():
            context["welcome"] = welcome(access)
        else:
            try:
                parameters = SearchParameters.read(request.GET) | {"facets": True}
                answer = search(parameters, access)
                context |= present_answer(request, parameters, answer)
                context["api_url"] = api_twin(request, "api:search")
            except InputError as error:
                context["error"], status = str(error), error.status
        context["units"] = unit_choices(request.GET.get("unit", ""), answer, access)
    if answer:
        note_miss(parameters, answer)
    defaults = SearchParameters().fields
    context["has_options"] = any(
        request.GET.get(name, "") not in ("", getattr(defaults.get(name), "default", ""))
        for name in _OPTIONS
    )
    return render(request, "search/search.html", context, status=status)
