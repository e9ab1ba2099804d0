"""A web page that needs no server."""

from collections.abc import Iterator

from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import LimitError
from core.processes.allowance import is_request, pace
from core.processes.slow_queue import Work
from documents.export.selection import ExportFormat, Selection
from documents.rendering.excerpts import excerpts
from documents.rendering.presentation import Presentation

# Characters of XML that go through XSLT at once.
RENDERED_AT_ONCE = 4_000_000
# Of XML. More takes over a tenth of a second.
QUICK_BYTES = 50_000


def write(selection: Selection) -> Iterator[str]:
    content, access, span = selection.content, selection.access, selection.span
    if is_request():
        _check_size(selection)
    stylesheet = selection.parameters.get("stylesheet")
    # A link's target may come in a later excerpt, but not if only a part is exported.
    far = "#e{}".format if selection.is_document else lambda _element: ""
    presentation = Presentation(content, stylesheet, far=far, embeds_images=True)
    page = render_to_string("documents/export.html", {"title": access.title(content.document)})
    head, _end, tail = page.rpartition("</main>")
    for excerpt in excerpts(content, access, span, RENDERED_AT_ONCE):
        # Rendered first, so that a bad stylesheet leaves nothing half written.
        html = presentation.page(excerpt.root)
        etree.strip_elements(html, "input", with_tail=False)
        etree.strip_attributes(html, "data-tag")
        yield head + presentation.html(html)
        head = ""
    yield "</main>" + tail


def _check_size(selection: Selection) -> None:
    """Before any is rendered: to read XML takes a small part of the time."""
    size = 0
    for stretch in selection.content.stretches(selection.span):
        size += len(stretch.xml.encode())
        if size > limits.HTML_BYTES:
            cause = _(
                "This is more than %d MB of XML, too much to send as one web page. Choose a part "
                "or another format, or use the command “dodi export_document”."
            )
            raise LimitError(cause % (limits.HTML_BYTES // limits.MB))
    pace(Work.OUTPUT, is_slow=size > QUICK_BYTES)


FORMAT = ExportFormat(write, "text/html; charset=utf-8", ".html")
