"""A web page that needs no server."""

from collections.abc import Iterator

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.processes.allowance import is_request
from documents.export.selection import ExportFormat, Selection
from documents.profiles.profile import Profile
from documents.rendering.excerpts import excerpts
from documents.rendering.render import render, to_html

# Characters of XML that go through XSLT at once.
RENDERED_AT_ONCE = 4_000_000


def write(selection: Selection) -> Iterator[str]:
    content, access, span = selection.content, selection.access, selection.span
    if is_request():
        _check_size(selection)
    stylesheet = selection.parameters.get("stylesheet")
    profile = Profile.from_json(content.document.profile)
    page = render_to_string("documents/export.html", {"title": access.title(content.document)})
    head, _end, tail = page.rpartition("</main>")
    for excerpt in excerpts(content, access, span, RENDERED_AT_ONCE):
        # Rendered first, so that a bad stylesheet leaves nothing half written.
        yield head + to_html(render(excerpt.root, profile, stylesheet))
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


FORMAT = ExportFormat(write, "text/html; charset=utf-8", ".html")
