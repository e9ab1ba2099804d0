"""The structure page and its routes."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from documents.access import Access
from documents.database import snapshot
from documents.errors import InputError
from documents.web.pages import api_twin, changed_url, scope_context
from documents.web.parameters import with_page_links
from search.structure.listing import list_paths
from search.structure.parameters import (
    PathListSchema,
    PathParameters,
    XPathAnswerSchema,
    XPathParameters,
)
from search.structure.service import query_structure

PLAN_LABELS = {
    "documents": _("In all"),
    "after_document_signatures": _("After document signatures"),
    "after_path_signatures": _("After path signatures"),
    "after_values": _("After values and words"),
    "parsed": _("Parsed"),
}


class XPathRoute(APIView):
    @extend_schema(parameters=[XPathParameters], responses=XPathAnswerSchema)
    def get(self, request: Request) -> Response:
        """The results of an XPath in document order, with the plan that found them."""
        return Response(_results(request))


class PathsRoute(APIView):
    @extend_schema(parameters=[PathParameters], responses=PathListSchema)
    def get(self, request: Request) -> Response:
        """The distinct paths, with their numbers of elements and documents."""
        return Response(_paths(request))


def _results(request: HttpRequest) -> dict[str, Any]:
    parameters = XPathParameters.read(request.GET)
    with snapshot():
        answer = query_structure(parameters, Access.for_user(request.user))
    return with_page_links(answer, request, parameters["limit"], parameters["offset"])


def _paths(request: HttpRequest) -> dict[str, Any]:
    parameters = PathParameters.read(request.GET)
    with snapshot():
        answer = list_paths(parameters, Access.for_user(request.user))
    return with_page_links(answer, request, parameters["limit"], parameters["offset"])


def structure_page(request: HttpRequest) -> HttpResponse:
    query, status = request.GET.get("q", ""), 200
    context = scope_context(request, Access.for_user(request.user))
    context["bindings"] = " ".join(request.GET.getlist("ns"))
    context["paths_url"] = changed_url(request, q=None)
    try:
        context |= _results_context(request) if query.strip() else _paths_context(request)
    except InputError as error:
        context["error"], status = str(error), error.status
        if error.column:
            at = error.column - 1
            context["fault"] = query[:at], query[at : at + 1], query[at + 1 :]
    return render(request, "search/structure/page.html", context, status=status)


def _results_context(request: HttpRequest) -> dict[str, Any]:
    answer = _results(request)
    return {
        "answer": answer,
        "plan": [(label, answer["plan"][name]) for name, label in PLAN_LABELS.items()],
        "api_url": api_twin(request, "api:xpath"),
    }


def _paths_context(request: HttpRequest) -> dict[str, Any]:
    paths = _paths(request)
    for row in paths["results"]:
        row["above"], _slash, row["name"] = row["path"].rpartition("/")
        row["url"] = changed_url(request, q=row["path"], contains=None, limit=None)
    return {"paths": paths, "api_url": api_twin(request, "api:xpath-paths")}
