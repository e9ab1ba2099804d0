"""A concept or a thesaurus as RDF, in the syntax that a client asks for."""

from django.http import HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _
from pyoxigraph import RdfFormat, parse, serialize

from core.errors import InputError
from core.http.cors import CORS
from documents.access.rules import Access
from thesaurus.exchange.exporter import export_concept, export_thesaurus
from thesaurus.models import Concept, Thesaurus

# The format to export, by media type. JSON-LD is made from Turtle.
MEDIA_TYPES = {
    "text/turtle": "turtle",
    "application/rdf+xml": "rdfxml",
    "application/ld+json": "turtle",
}


def concept_response(concept: Concept, media_type: str, access: Access) -> HttpResponseBase:
    return _response(b"".join(export_concept(concept, _format(media_type), access)), media_type)


def thesaurus_response(thesaurus: Thesaurus, media_type: str, access: Access) -> HttpResponseBase:
    return _response(b"".join(export_thesaurus(thesaurus, _format(media_type), access)), media_type)


def _format(media_type: str) -> str:
    if media_type not in MEDIA_TYPES:
        raise InputError(_("The format must be one of: %s.") % ", ".join(MEDIA_TYPES))
    return MEDIA_TYPES[media_type]


def _response(content: bytes, media_type: str) -> HttpResponseBase:
    if media_type == "application/ld+json":
        content = serialize(parse(content, RdfFormat.TURTLE), format=RdfFormat.JSON_LD) or b""
    headers = {"Vary": "Accept", **CORS}
    return HttpResponse(content, f"{media_type}; charset=utf-8", headers=headers)
