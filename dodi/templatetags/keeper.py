from django import template
from django.db import DatabaseError

from documents.models import Site

register = template.Library()


@register.simple_tag(takes_context=True)
def keepers_site(context: template.Context) -> Site:
    """Read once for each request. An error page must show even without the database."""
    request = context.get("request")
    if (site := getattr(request, "keepers_site", None)) is None:
        try:
            site = Site.current()
        except DatabaseError:
            site = Site()
        if request is not None:
            request.keepers_site = site
    return site
