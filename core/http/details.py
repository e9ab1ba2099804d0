"""The one switch between a visitor's words and the technical ones: tags, levels, EI records."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

COOKIE = "dodi_details"
_YEAR = 365 * 24 * 3600


def wants_details(request: HttpRequest | str) -> bool:
    """A template that is rendered without a request gives an empty string."""
    return isinstance(request, HttpRequest) and request.COOKIES.get(COOKIE) == "on"


@require_POST
def switch_details(request: HttpRequest) -> HttpResponse:
    home, back = reverse("home"), request.POST.get("next", "")
    response = HttpResponseRedirect(back if url_has_allowed_host_and_scheme(back, None) else home)
    state = "on" if request.POST.get("details") == "on" else "off"
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(COOKIE, state, _YEAR, path=home, secure=secure, samesite="Lax")
    return response
