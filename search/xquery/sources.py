"""The XML that a user may see, in the form that Saxon takes."""

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.saxon.engine import LARGEST_BYTES, without_doctype
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from search.xpath.deadline import Deadline


def visible_xml(document: Document, access: Access, deadline: Deadline, beside: int = 0) -> str:
    """`beside` is the size of the XML that Saxon must hold at the same time."""
    chunks, size = [], beside
    for chunk in Content(document, access).document_xml():
        deadline.check()
        chunks.append(chunk)
        if (size := size + len(chunk)) > LARGEST_BYTES:
            cause = _("This query needs more than %d MB of XML parsed at once.")
            raise LimitError(cause % (LARGEST_BYTES // limits.MB), document.name)
    return without_doctype("".join(chunks))
