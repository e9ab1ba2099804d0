"""The search page."""

import re
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from core.database import snapshot
from core.errors import InputError
from core.http.details import wants_details
from core.http.pages import api_twin
from core.processes.extras import has_extra
from documents.access.rules import Access
from documents.views.pages import scope_context
from search.keywords.misses import note_miss
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from search.storage.embeddings import read_model
from search.views.keyword_facets import MOST_BARS, NARROWING, kept_fields, present_filters
from search.views.keyword_results import present_answer
from search.views.unit_choices import unit_choices
from search.views.welcome import welcome

EXPANSIONS = [
    ("synonyms", _("Synonyms")),
    ("narrower", _("Synonyms and narrower terms")),
    ("related", _("Those and related terms")),
    ("none", _("Nothing")),
]
MATCHES = [
    ("auto", _("All words, or else the best")),
    ("all", _("All words")),
    ("any", _("Any word")),
]
RANKS = [("words", _("Words")), ("meaning", _("Words and meaning"))]
INHERITANCES = [("", _("Count for all below it")), ("false", _("Count only in the title"))]
_DEFAULTS = {"inherit": "true", "match": "auto"}
_OPTIONS = {"unit": "fragment", "expand": "synonyms", "group": "", "rank": "words", **_DEFAULTS}
_TECHNICAL_OPTIONS = ("levels", "xpath", "budget", "explain")
# Another search from the page keeps these.
_KEPT = {*NARROWING, "sort"} - {"collection"}
_TECHNICAL_UNIT = re.compile(r"smallest|tag:.*|level:\d+")


def page_defaults(request: HttpRequest) -> dict[str, str]:
    """Those of the page that are not the route's, where the address does not say otherwise."""
    return {name: value for name, value in _DEFAULTS.items() if not request.GET.get(name)}


def search_page(request: HttpRequest) -> HttpResponse:
    given, defaults = request.GET.copy(), page_defaults(request)
    given.update(defaults)
    context: dict[str, Any] = {
        "expansions": EXPANSIONS,
        "matches": MATCHES,
        "inheritances": INHERITANCES,
        "kept": [(name, value) for name, value in kept_fields(request) if name in _KEPT],
    }
    parameters, answer, status = {}, None, 200
    with snapshot():
        access = Access.for_user(request.user)
        context |= scope_context(request, access)
        context["ranks"] = RANKS if read_model() and has_extra("meaning") else []
        if not request.GET.keys() & {"q", "sort", *NARROWING}:
            context["welcome"] = welcome(access)
        else:
            try:
                parameters = SearchParameters.read(given) | {"facets": True}
                answer = search(parameters, access, most_decades=MOST_BARS)
                context |= present_answer(request, parameters, answer, defaults)
                context["filters"] = present_filters(request, access)
                context["api_url"] = api_twin(request, "api:search", **defaults)
            except InputError as error:
                context["error"], status = str(error), error.status
                context["kept"] = []
        context["units"] = [
            (unit, label)
            for unit, label in unit_choices(given.get("unit", ""), answer, access)
            if wants_details(request)
            or unit == given.get("unit")
            or not _TECHNICAL_UNIT.fullmatch(unit)
        ]
    if answer:
        note_miss(parameters, answer)
    context["has_technical_options"] = any(map(given.get, _TECHNICAL_OPTIONS))
    context["has_options"] = context["has_technical_options"] or any(
        given.get(name, "") not in ("", usual) for name, usual in _OPTIONS.items()
    )
    return render(request, "search/search.html", context, status=status)
