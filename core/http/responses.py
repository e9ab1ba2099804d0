from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header

from core.processes.allowance import pace
from core.processes.slow_queue import Work

IN_MEMORY_BYTES = 8 * 2**20
# A document may hold XHTML or SVG with scripts, which must not run as this site.
INERT = (
    "sandbox allow-same-origin; default-src 'none'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:"
)


class Export(NamedTuple):
    chunks: Iterable[bytes]
    media_type: str
    file_name: str


def file_response(export: Export) -> HttpResponseBase:
    """Reads all of the export now, so that a slow client holds no transaction open."""
    file = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115  The response closes it.
    for chunk in export.chunks:
        file.write(chunk)
        pace(Work.OUTPUT)
    size = file.tell()
    file.seek(0)
    response: HttpResponseBase
    if size > IN_MEMORY_BYTES:
        response = FileResponse(file, content_type=export.media_type)
    else:
        with file:
            response = HttpResponse(file.read(), content_type=export.media_type)
    name = "".join(filter(str.isprintable, export.file_name))
    response["Content-Disposition"] = content_disposition_header(False, name) or "inline"
    response["Content-Security-Policy"] = INERT
    return response
