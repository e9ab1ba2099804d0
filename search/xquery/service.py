"""Read-only XQuery: the one implementation behind the route and the command."""

import json
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, unquote
from xml.sax.saxutils import escape, quoteattr

from rest_framework import serializers

from core import limits
from core.database import snapshot
from core.files.tables import csv_lines
from core.http.parameters import Parameters
from core.http.responses import Export
from core.saxon import worker
from core.saxon.engine import LARGEST_BYTES, run_saxon, without_doctype
from core.saxon.library import ADDRESS
from documents.access.rules import Access
from documents.models import Document
from search.xpath.deadline import Deadline
from search.xpath.sources import visible_xml

PERMISSION = "documents.run_xquery"


class XQueryParameters(Parameters):
    query = serializers.CharField(
        trim_whitespace=False,
        max_length=limits.XQUERY_LENGTH,
        help_text="XQuery 3.1. It reads with collection('NAME') and doc('COLLECTION/NAME').",
    )
    format = serializers.ChoiceField(
        ["json", "xml", "csv"], default="json", help_text="json, xml or csv."
    )


class XQueryAnswerSchema(serializers.Serializer):
    count = serializers.IntegerField()
    results = serializers.ListField(
        child=serializers.JSONField(), help_text="An element comes as its XML."
    )


def run_xquery(query: str, access: Access) -> list[dict[str, Any]]:
    """Each item's type, name and value, and a node's text."""
    deadline, size = Deadline(), 0
    linked = run_saxon(worker.link_xquery, query, seconds=deadline.check())
    sources = {}
    with snapshot():
        for document in _documents(linked.names, access):
            xml = without_doctype(visible_xml(document, access, deadline, LARGEST_BYTES, size))
            sources[ADDRESS + quote(f"{document.collection.name}/{document.name}")] = xml
            size += len(xml)
    bounds = limits.XQUERY_ITEMS, limits.DOWNLOAD_BYTES
    listing = run_saxon(worker.run_xquery, linked, sources, *bounds, seconds=deadline.check())
    return json.loads(listing.items)


def as_json(items: list[dict[str, Any]]) -> dict[str, Any]:
    return {"count": len(items), "results": [item["value"] for item in items]}


def as_file(items: list[dict[str, Any]], format: str) -> Export:
    if format == "csv":
        return Export(csv_lines(_table(items)), "text/csv; charset=utf-8", "results.csv")
    lines = ["<results>", *map(_xml, items), "</results>\n"]
    return Export(["\n".join(lines).encode()], "application/xml; charset=utf-8", "results.xml")


def _documents(names: set[str] | None, access: Access) -> Iterable[Document]:
    """Those that the query names, or that lie in a collection or folder that it names."""
    documents = access.documents().select_related("collection")
    documents = documents.order_by("collection__name", "name")
    if names is None:
        return documents
    paths = [unquote(name[len(ADDRESS) :]) if name.startswith(ADDRESS) else name for name in names]
    starts = tuple(f"{path.strip('/')}/" for path in paths)
    homes = [one for one in access.collections() if _may_hold(f"{one.name}/", starts)]
    named = documents.filter(collection__in=homes)
    return (one for one in named if f"{one.collection.name}/{one.name}/".startswith(starts))


def _may_hold(home: str, starts: tuple[str, ...]) -> bool:
    """A collection's name may have slashes of its own."""
    return home.startswith(starts) or any(start.startswith(home) for start in starts)


def _xml(item: dict[str, Any]) -> str:
    if item["type"] in ("element", "comment", "processing-instruction"):
        return item["value"]
    name = f" name={quoteattr(item['name'])}" if item["name"] else ""
    return f'<item type="{item["type"]}"{name}>{escape(_text(item["value"]))}</item>'


def _table(items: list[dict[str, Any]]) -> list[list[str]]:
    """A row for each item. Maps give named columns, and an array gives a row's cells."""
    if items and all(item["type"] == "map" for item in items):
        columns = list(dict.fromkeys(key for item in items for key in item["value"]))
        rows = [columns, *([item["value"].get(key) for key in columns] for item in items)]
    else:
        rows = [
            item["value"]
            if item["type"] == "array"
            else [item["value"] if item["text"] is None else item["text"]]
            for item in items
        ]
    return [list(map(_text, row)) for row in rows]


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False)
