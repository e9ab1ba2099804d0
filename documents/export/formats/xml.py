"""The XML as it is stored."""

from collections.abc import Iterator

from documents.access.content import DECLARATION
from documents.export.selection import ExportFormat, Selection


def write(selection: Selection) -> Iterator[str]:
    if selection.is_document:
        yield from selection.content.document_xml()
        return
    yield DECLARATION
    yield from selection.content.span_xml(selection.span)
    yield "\n"


FORMAT = ExportFormat(write, "application/xml; charset=utf-8", ".xml")
