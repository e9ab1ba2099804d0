"""The structure page and its routes."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from documents import limits
from documents.access import Access
from documents.database import snapshot
from documents.errors import InputError
from documents.web.pages import api_twin, changed_url, reading_page, scope_context
from documents.web.parameters import with_page_links
from documents.web.responses import file_response
from search.downloads import download_hits
from search.structure.listing import list_paths
from search.structure.parameters import (
    PathListSchema,
    PathParameters,
    XPathAnswerSchema,
    XPathParameters,
)
from search.structure.service import query_structure, with_values_as_snippets
from search.structure.tree import NODES

PLAN_LABELS = {
    "documents": _("In all"),
    "after_document_signatures": _("After document signatures"),
    "after_path_signatures": _("After path signatures"),
    "after_values": _("After values and words"),
    "parsed": _("Parsed"),
}


class XPathRoute(APIView):
    @extend_schema(parameters=[XPathParameters], responses=XPathAnswerSchema)
    def get(self, request: Request) -> HttpResponseBase:
        """The results of an XPath in document order, with the plan that found them."""
        parameters = XPathParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            answer = query_structure(parameters, access)
            if parameters["format"] != "json":
                hits = with_values_as_snippets(answer["results"])
                return file_response(download_hits(hits, parameters["format"], access))
        return Response(_linked(answer, request, parameters))


class PathsRoute(APIView):
    @extend_schema(parameters=[PathParameters], responses=PathListSchema)
    def get(self, request: Request) -> Response:
        """The distinct paths, with their numbers of elements and documents."""
        parameters = PathParameters.read(request.query_params)
        with snapshot():
            answer = list_paths(parameters, Access.for_user(request.user))
        return Response(_linked(answer, request, parameters))


def _linked(
    answer: dict[str, Any], request: HttpRequest, parameters: dict[str, Any]
) -> dict[str, Any]:
    return with_page_links(answer, request, parameters["limit"], parameters["offset"])


@reading_page
def structure_page(request: HttpRequest, access: Access) -> HttpResponse:
    query, status = request.GET.get("q", ""), 200
    context = scope_context(request, access)
    context["bindings"] = " ".join(request.GET.getlist("ns"))
    context["paths_url"] = changed_url(request, q=None)
    try:
        context |= (_results_context if query.strip() else _paths_context)(request, access)
    except InputError as error:
        context["error"], status = str(error), error.status
        if error.column:
            at = error.column - 1
            context["fault"] = query[:at], query[at : at + 1], query[at + 1 :]
    return render(request, "search/structure/page.html", context, status=status)


def _results_context(request: HttpRequest, access: Access) -> dict[str, Any]:
    parameters = XPathParameters.read(request.GET)
    answer = _linked(query_structure(parameters, access), request, parameters)
    return {
        "answer": answer,
        "plan": [(label, answer["plan"][name]) for name, label in PLAN_LABELS.items()],
        "api_url": api_twin(request, "api:xpath"),
        "downloads": [
            (name, api_twin(request, "api:xpath", format=name, limit=limits.PAGE_SIZE, offset=None))
            for name in (["csv", "xml"] if answer["type"] == NODES else ["csv"])
        ],
        "download_cap": limits.PAGE_SIZE,
    }


def _paths_context(request: HttpRequest, access: Access) -> dict[str, Any]:
    parameters = PathParameters.read(request.GET)
    paths = _linked(list_paths(parameters, access), request, parameters)
    for row in paths["results"]:
        row["above"], _slash, row["name"] = row["path"].rpartition("/")
        row["url"] = changed_url(request, q=row["path"], contains=None, limit=None)
    return {"paths": paths, "api_url": api_twin(request, "api:xpath-paths")}
