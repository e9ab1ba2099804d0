"""Where a permalink leads, and the page that offers one."""

from urllib.parse import unquote

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from core.errors import NotFoundError
from core.http.parameters import Parameters, key_field
from documents.access.anchors import anchor_of, element_of_anchor, permalink
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from documents.rendering.readings import Reading
from documents.views.pages import reading_page


class LinkParameters(Parameters):
    element = key_field("")


@reading_page
def follow_link(request: HttpRequest, access: Access, collection: str, name: str) -> HttpResponse:
    """By names alone, as keys differ from one store to the next."""
    named = access.documents().filter(collection__name=unquote(collection), name=name)
    document = named.first() if "\0" not in unquote(collection) + name else None
    if document is None:
        raise NotFoundError(_("There is no such document."))
    if anchor := request.GET.get("anchor"):
        return to_anchor(request, access, document, anchor)
    return redirect(_in_reader(request, document, None))


def to_anchor(
    request: HttpRequest, access: Access, document: Document, anchor: str
) -> HttpResponse:
    try:
        element = element_of_anchor(Content(document, access), anchor)
    except NotFoundError as error:
        context = {"document": document, "title": access.title(document), "cause": error.cause}
        return render(request, "documents/gone.html", context, status=404)
    return redirect(_in_reader(request, document, element))


def _in_reader(request: HttpRequest, document: Document, element: int | None) -> str:
    reading, address = Reading.asked_in(request.GET), document.get_absolute_url()
    if not element:
        return reading.added_to(address)
    return reading.added_to(f"{address}?element={element}") + f"#e{element}"


@reading_page
def offer_link(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    document, element = access.document(pk), LinkParameters.read(request.GET).get("element")
    anchor = anchor_of(Content(document, access), element)
    link = permalink(document.collection.name, document.name, anchor)
    context = {
        "document": document,
        "title": access.title(document),
        "element": element,
        "anchor": anchor,
        "reader_url": _in_reader(request, document, element),
        "link": request.build_absolute_uri(Reading.asked_in(request.GET).added_to(link)),
    }
    return render(request, "documents/link.html", context)
