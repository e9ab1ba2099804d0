"""The structure page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from core import limits
from core.errors import InputError
from core.http.pages import api_twin, changed_url
from core.http.parameters import with_page_links
from core.processes.extras import has_extra
from documents.access.rules import Access
from documents.views.pages import reading_page, scope_context
from search.xpath.parameters import (
    PathParameters,
    XPathParameters,
)
from search.xpath.path_list import list_paths
from search.xpath.tree import NODES
from search.xquery.xpath import answer_xpath

PLAN_LABELS = {
    "documents": _("In all"),
    "after_document_signatures": _("After document signatures"),
    "after_path_signatures": _("After path signatures"),
    "after_values": _("After values and words"),
    "parsed": _("Parsed"),
}


@reading_page
def structure_page(request: HttpRequest, access: Access) -> HttpResponse:
    query, status = request.GET.get("q", ""), 200
    context = scope_context(request, access)
    context["bindings"] = " ".join(request.GET.getlist("ns"))
    context["offers_versions"] = has_extra("saxon")
    context["paths_url"] = changed_url(request, q=None)
    try:
        context |= (_results_context if query.strip() else _paths_context)(request, access)
    except InputError as error:
        context["error"], status = str(error), error.status
        if error.column:
            at = error.column - 1
            context["fault"] = query[:at], query[at : at + 1], query[at + 1 :]
            if context["offers_versions"] and request.GET.get("version") != "3.1":
                context["newer_url"] = changed_url(request, version="3.1")
    return render(request, "search/structure/page.html", context, status=status)


def _results_context(request: HttpRequest, access: Access) -> dict[str, Any]:
    parameters = XPathParameters.read(request.GET)
    answer = with_page_links(
        answer_xpath(parameters, access), request, parameters["limit"], parameters["offset"]
    )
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
    paths = with_page_links(
        list_paths(parameters, access), request, parameters["limit"], parameters["offset"]
    )
    for row in paths["results"]:
        row["above"], _slash, row["name"] = row["path"].rpartition("/")
        row["url"] = changed_url(request, q=row["path"], contains=None, limit=None)
    return {"paths": paths, "api_url": api_twin(request, "api:xpath-paths")}
