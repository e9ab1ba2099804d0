"""Errors that no view handled: JSON for the API, a page for people."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from documents.web.pages import error_page


def _answer(request: HttpRequest, status: int, explanation: str) -> HttpResponseBase:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": explanation}, status=status)
    if status == 500 or not hasattr(request, "user"):
        # The usual page needs the database and the session, which may be what failed.
        page = render_to_string("failure.html", {"explanation": explanation})
        return HttpResponse(page, status=status)
    return error_page(request, status, explanation)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    return _answer(request, 400, _("The request is malformed, too large, or for an unknown host."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    return _answer(request, 403, _("Your account lacks the permission for this."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponseBase:
    return _answer(request, 404, _("There is nothing at this address."))


def server_error(request: HttpRequest) -> HttpResponseBase:
    return _answer(request, 500, _("Something went wrong. The server’s log has the details."))
