"""The concordance page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from core import limits
from core.database import snapshot
from core.errors import InputError
from core.http.pages import api_twin, changed_url
from core.http.parameters import with_page_links
from documents.access.rules import Access
from documents.views.pages import scope_context
from search.keywords.concordance import ConcordanceParameters, concordance
from search.views.keyword_facets import NARROWING, kept_fields, present_filters

ORDERS = {"place": _("In order"), "left": _("By the word before"), "right": _("By the word after")}


def concordance_page(request: HttpRequest) -> HttpResponse:
    kept = [(name, value) for name, value in kept_fields(request) if name in (*NARROWING, "sort")]
    context: dict[str, Any] = {"kept": kept}
    status = 200
    with snapshot():
        access = Access.for_user(request.user)
        context |= scope_context(request, access)
        if request.GET.get("q", "").strip():
            try:
                context |= _present(request, access)
            except InputError as error:
                context |= {"error": str(error), "kept": []}
                status = error.status
    return render(request, "search/concordance.html", context, status=status)


def _present(request: HttpRequest, access: Access) -> dict[str, Any]:
    parameters = ConcordanceParameters.read(request.GET)
    parameters["format"] = "json"
    answer = concordance(parameters, access)
    return {
        "answer": with_page_links(answer, request, parameters["limit"], parameters["offset"]),
        "filters": present_filters(request, access),
        "unfiltered_url": changed_url(request, **dict.fromkeys(NARROWING)),
        "orders": [
            {
                "label": label,
                "url": changed_url(request, sort=sort),
                "is_chosen": sort == parameters["sort"],
            }
            for sort, label in ORDERS.items()
        ],
        "most": limits.CONCORDANCE_ROWS,
        "download_url": api_twin(request, "api:concordance", format="csv", offset=None),
        "api_url": api_twin(request, "api:concordance"),
    }
