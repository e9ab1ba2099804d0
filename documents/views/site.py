"""The keeper's logo and colour. Their addresses change with them, so a browser may keep them."""

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control

from core.http.responses import INERT
from documents.models import Site
from documents.rendering.colours import colour_scheme

_kept = cache_control(public=True, max_age=24 * 3600)


@_kept
def logo(request: HttpRequest) -> HttpResponse:
    site = Site.current()
    if not site.logo_type:
        raise Http404
    headers = {"Content-Security-Policy": INERT}
    return HttpResponse(bytes(site.logo), content_type=site.logo_type, headers=headers)


@_kept
def colours(request: HttpRequest) -> HttpResponse:
    colour = Site.current().colour
    return HttpResponse(colour and colour_scheme(colour), content_type="text/css")
