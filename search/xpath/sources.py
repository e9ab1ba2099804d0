"""The XML that a user may see, for the engines that must parse it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from core import limits
from core.database import batches
from core.errors import LimitError
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from search.xpath.deadline import Deadline

# Of XML, for each trip to an engine's process.
BATCH_SIZE = 4 * limits.MB


def read_documents(keys: list[int]) -> Iterator[Document]:
    for some in batches(keys):
        yield from map(Document.objects.in_bulk(some).__getitem__, some)


def visible_xml(
    document: Document, access: Access, deadline: Deadline, most: int, beside: int = 0
) -> str:
    """`most` is the bytes that the engine can hold, of which `beside` are taken."""
    chunks, size = [], beside
    for chunk in Content(document, access).document_xml():
        deadline.check()
        chunks.append(chunk)
        if (size := size + len(chunk.encode())) > most:
            cause = _("This query needs more than %d MB of XML parsed at once.")
            raise LimitError(cause % (most // limits.MB), document.name)
    return "".join(chunks)
