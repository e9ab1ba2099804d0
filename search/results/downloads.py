"""A page of hits as a file."""

from collections.abc import Iterator, Sequence
from html import unescape
from typing import Any
from xml.sax.saxutils import quoteattr

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.files.tables import csv_lines
from core.http.responses import Export
from core.processes.allowance import is_request
from documents.access.content import DECLARATION, Content
from documents.access.rules import Access

_COLUMNS = ["document", "title", "element", "tag", "path", "level", "score", "breadcrumb", "text"]


def download_hits(hits: Sequence[dict[str, Any]], format: str, access: Access) -> Export:
    """Read the chunks in the snapshot that found the hits."""
    if format == "csv":
        return Export([csv_table(_COLUMNS, hits)], "text/csv; charset=utf-8", "results.csv")
    chunks = (text.encode() for text in _xml(hits, access))
    return Export(_bounded(chunks), "application/xml; charset=utf-8", "results.xml")


def _bounded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        if size > limits.DOWNLOAD_BYTES and is_request():
            cause = _("The download is larger than %d MB. Ask for fewer results at a time.")
            raise LimitError(cause % (limits.DOWNLOAD_BYTES // limits.MB))
        yield chunk


def plain_snippet(hit: dict[str, Any]) -> str:
    return unescape(hit["snippet"].replace("<mark>", "").replace("</mark>", ""))


def csv_table(columns: Sequence[str], hits: Sequence[dict[str, Any]]) -> bytes:
    rows = [columns]
    for hit in hits:
        row = hit | {
            "document": hit["document"]["name"],
            "title": hit["document"]["title"],
            "breadcrumb": " > ".join(hit["breadcrumb"]),
            "text": plain_snippet(hit),
        }
        rows.append([row[column] for column in columns])
    return b"".join(csv_lines(rows))


def _xml(hits: Sequence[dict[str, Any]], access: Access) -> Iterator[str]:
    documents = access.documents().in_bulk({hit["document"]["id"] for hit in hits})
    yield f"{DECLARATION}<results>\n"
    for hit in hits:
        facts = {
            key: hit[key] for key in ("element", "path", "level", "score") if hit[key] is not None
        }
        facts = {"document": hit["document"]["name"], **facts}
        yield f"<hit {' '.join(f'{key}={quoteattr(str(value))}' for key, value in facts.items())}>"
        yield from Content(documents[hit["document"]["id"]], access).element_xml(hit["element"])
        yield "</hit>\n"
    yield "</results>\n"
