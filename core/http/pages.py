"""What all pages share: errors, and links that change the query."""

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _


def error_page(request: HttpRequest, status: int, explanation: str) -> HttpResponseBase:
    headings = {403: _("Not allowed"), 404: _("Not found")}
    context = {"heading": headings.get(status, _("That did not work")), "explanation": explanation}
    return render(request, "error.html", context, status=status)


def changed_url(request: HttpRequest, path: str = "", /, **changes: Any) -> str:
    """This page's query with some parameters changed, or with None removed, from its first page."""
    query = request.GET.copy()
    for name, value in ({"offset": None} | changes).items():
        query.setlist(name, [] if value is None else value if isinstance(value, list) else [value])
    for name, values in list(query.lists()):
        query.setlist(name, [value for value in values if value != ""])
    return f"{path or request.path}?{query.urlencode()}".rstrip("?")


def api_twin(request: HttpRequest, route: str, **changes: Any) -> str:
    return changed_url(request, reverse(route), **{"offset": request.GET.get("offset")} | changes)
