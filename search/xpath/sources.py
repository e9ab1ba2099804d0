"""The XML that a user may see, for the engines that must parse it."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from django.utils.translation import gettext as _

from core import limits
from core.database import batches
from core.errors import LimitError
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from search.xpath.deadline import Deadline

T = TypeVar("T")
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


def batched_by_size(jobs: Iterable[T], size_of: Callable[[T], int]) -> Iterator[list[T]]:
    """A few megabytes of XML for each trip to the engine's process."""
    batch, size = [], 0
    for job in jobs:
        batch.append(job)
        if (size := size + size_of(job)) >= BATCH_SIZE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
