"""What crawlers and browsers look for. It tells only of what a visitor may see."""

from datetime import datetime

from django.contrib.auth.models import AnonymousUser
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from core.database import snapshot
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts

# The protocol allows 50,000.
SITEMAP_PAGES = 10_000


def robots(request: HttpRequest) -> HttpResponse:
    """Documents and concepts are open. The endless ways of asking for them are not."""
    root = reverse("home")
    closed = [f"{root}{path}/" for path in ("admin", "api", "login", "annif", "skosmos", "oai")]
    closed += [f"{root}*?", f"{root}documents/*/history/"]
    context = {
        # The longer rule wins, so that the parts and pages of a document can be reached.
        "open": [f"{root}documents/*/?node=", f"{root}documents/?offset="],
        "closed": [*closed, f"{root}documents/*/?node=*&mark=", f"{root}documents/*/?node=*&q="],
        "sitemap": request.build_absolute_uri(reverse("sitemap")),
    }
    return render(request, "crawlers/robots.txt", context, "text/plain; charset=utf-8")


def sitemap(request: HttpRequest, part: int | None = None) -> HttpResponse:
    absolute = request.build_absolute_uri
    with snapshot():
        access = Access.for_user(AnonymousUser())
        documents = access.documents().order_by("pk").values_list("pk", "changed_at")
        concepts = visible_concepts(access).filter(is_deprecated=False).order_by("pk")
        document_count = documents.count()
        parts = -(-(document_count + concepts.count()) // SITEMAP_PAGES)
        if part is None and parts > 1:
            addresses = [absolute(reverse("sitemap", args=[one])) for one in range(parts)]
            return render(request, "crawlers/sitemap.xml", {"parts": addresses}, "application/xml")
        if part and part >= parts:
            raise Http404
        low, high = (part or 0) * SITEMAP_PAGES, ((part or 0) + 1) * SITEMAP_PAGES
        pages: list[tuple[str, datetime | None]] = [] if part else [(reverse("home"), None)]
        pages += [(reverse("reader", args=[key]), day) for key, day in documents[low:high]]
        keys = concepts[max(low - document_count, 0) : max(high - document_count, 0)]
        pages += [
            (reverse("concept", args=[key]), None) for key in keys.values_list("pk", flat=True)
        ]
    context = {"pages": [(absolute(path), day) for path, day in pages]}
    return render(request, "crawlers/sitemap.xml", context, "application/xml")


def opensearch(request: HttpRequest) -> HttpResponse:
    absolute = request.build_absolute_uri
    context = {"page": absolute(reverse("search")), "route": absolute(reverse("api:search"))}
    media_type = "application/opensearchdescription+xml"
    return render(request, "crawlers/opensearch.xml", context, media_type)
