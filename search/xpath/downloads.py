"""An XPath's results as a file. In a table each has its whole text, or says that it is cut."""

from html import escape
from typing import Any

from django.utils.translation import gettext as _

from core.http.responses import Export
from core.processes.allowance import pace
from core.processes.slow_queue import Work
from documents.access.rules import Access
from documents.export.service import ExportParameters, export_document
from documents.models import Document
from search.results.downloads import download_hits, plain_snippet
from search.xpath.service import with_values_as_snippets
from search.xpath.worker import LONGEST_SHOWN


def download_results(hits: list[dict[str, Any]], format: str, access: Access) -> Export:
    """Call it, and read the chunks, in the snapshot that found the hits."""
    if format != "csv":
        return download_hits(hits, format, access)
    documents = access.documents().in_bulk({hit["document"]["id"] for hit in hits})
    rows = []
    for hit in with_values_as_snippets(hits):
        pace(Work.OUTPUT)
        if hit["type"] == "element":
            text = _opening_text(documents[hit["document"]["id"]], hit["element"], access)
        else:
            text = plain_snippet(hit)
        if len(text) > LONGEST_SHOWN:
            text = text[:LONGEST_SHOWN] + "… " + _("[cut at %d characters]") % LONGEST_SHOWN
        rows.append(hit | {"snippet": escape(text)})
    return download_hits(rows, format, access)


def _opening_text(document: Document, element: int, access: Access) -> str:
    """All of it, or more than is shown."""
    parameters = ExportParameters.read({"element": element, "format": "text"})
    text = ""
    for chunk in export_document(document, access, parameters).chunks:
        text += chunk.decode().replace("\n", " ")
        if len(text.rstrip()) > LONGEST_SHOWN:
            break
    return text.rstrip()
