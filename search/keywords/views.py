"""The search page and its route."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from documents.access import Access
from documents.database import snapshot
from documents.errors import InputError
from documents.web.pages import api_twin, scope_context
from documents.web.parameters import with_page_links
from documents.web.responses import file_response
from search.downloads import download_hits
from search.keywords.parameters import SearchAnswerSchema, SearchParameters
from search.keywords.presenting import present_answer
from search.keywords.service import search
from search.keywords.unit_choices import unit_choices
from search.keywords.welcome import welcome
from thesaurus.proposals import note_missed_search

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
_NARROWING = ("levels", "collection", "document", "node", "tag", "level", "xpath", "budget")


class SearchRoute(APIView):
    @extend_schema(parameters=[SearchParameters], responses=SearchAnswerSchema)
    def get(self, request: Request) -> HttpResponseBase:
        """Ranked fragments, with the terms that the thesaurus added."""
        parameters = SearchParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            answer = search(parameters, access)
            if parameters["format"] != "json":
                return file_response(download_hits(answer["results"], parameters["format"], access))
        _note_miss(parameters, answer)
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))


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
        _note_miss(parameters, answer)
    defaults = SearchParameters().fields
    context["has_options"] = any(
        request.GET.get(name, "") not in ("", getattr(defaults.get(name), "default", ""))
        for name in _OPTIONS
    )
    return render(request, "search/search.html", context, status=status)


def _note_miss(parameters: dict[str, Any], answer: dict[str, Any]) -> None:
    """Only a plain search tells that the vocabulary lacks a term."""
    is_plain = not any(parameters.get(name) for name in _NARROWING)
    if not answer["count"] and is_plain and parameters["limit"]:
        note_missed_search(parameters["q"])
