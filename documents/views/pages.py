"""What all pages share."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase

from core.database import snapshot
from core.errors import InputError
from core.http.pages import changed_url, error_page
from documents.access.names import find_document
from documents.access.rules import Access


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
