"""What all pages share."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from documents.access import Access
from documents.database import snapshot
from documents.errors import InputError
from documents.lookups import find_document


def reading_page(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Gives the view the user's `Access` and one state of the database, and shows its errors."""

    @wraps(view)
    def page(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        with snapshot():
            try:
                return view(request, Access.for_user(request.user), **arguments)
            except InputError as error:
                return error_page(request, error.status, str(error))

    return page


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


def scope_context(request: HttpRequest, access: Access) -> dict[str, Any]:
    """For `parts/scope.html`: the collections to choose from, and what the query is kept inside."""
    inside = []
    with suppress(InputError, ValueError):
        if name := request.GET.get("document"):
            title = access.title(find_document(access, name, request.GET.get("collection") or None))
            inside.append({"name": "document", "value": name, "label": title})
        if key := request.GET.get("node"):
            inside.append({"name": "node", "value": key, "label": access.node(int(key)).label})
    for scope in inside:
        scope["url"] = changed_url(request, **{scope["name"]: None})
    return {"collections": list(access.collections()), "inside": inside}
