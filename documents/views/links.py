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
    anchor = request.GET.get("anchor")
    return to_anchor(request, access, document, anchor) if anchor else redirect(document)


def to_anchor(
    request: HttpRequest, access: Access, document: Document, anchor: str
) -> HttpResponse:
    try:
        element = element_of_anchor(Content(document, access), anchor)
    except NotFoundError as error:
        context = {"document": document, "title": access.title(document), "cause": error.cause}
        return render(request, "documents/gone.html", context, status=404)
    return redirect(f"{document.get_absolute_url()}?element={element}#e{element}")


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
        "link": request.build_absolute_uri(link),
    }
    return render(request, "documents/link.html", context)
