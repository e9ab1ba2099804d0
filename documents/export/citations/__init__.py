"""Citations of a document or a part: the one implementation behind page, route and command."""

from collections.abc import Callable
from typing import Any

from rest_framework import serializers

from core.http.parameters import key_field
from core.http.responses import Export
from documents.access.rules import Access
from documents.export.citations import formats
from documents.export.citations.item import describe_item
from documents.models import Document
from documents.rendering.readings import Reading, ReadingParameters

FORMATS = {
    "text": (formats.as_text, "text/plain", "txt"),
    "ris": (formats.as_ris, "application/x-research-info-systems", "ris"),
    "bibtex": (formats.as_bibtex, "application/x-bibtex", "bib"),
    "csl": (formats.as_csl, "application/vnd.citationstyles.csl+json", "json"),
}


class CitationParameters(ReadingParameters):
    element = key_field("Cite this element, by id.")
    format = serializers.ChoiceField(
        list(FORMATS), default="text", help_text="text, ris, bibtex, or csl for CSL-JSON."
    )


def cite(
    document: Document, access: Access, parameters: dict[str, Any], absolute: Callable[[str], str]
) -> Export:
    """`absolute` makes a full address of a path on this site."""
    reading = Reading(parameters["reading"], parameters["witness"])
    item = describe_item(document, access, parameters.get("element"), absolute, reading)
    write, media_type, extension = FORMATS[parameters["format"]]
    return Export([write(item).encode()], f"{media_type}; charset=utf-8", f"citation.{extension}")
