"""A document's version as an ETag, and back."""

from django.utils.translation import gettext as _

from core.errors import StaleVersionError
from documents.models import Document


def version_tag(document: Document, variant: str = "") -> str:
    return f'"{document.version}-{variant}"' if variant else f'"{document.version}"'


def check_version(document: Document, if_match: str | None) -> None:
    """Takes any ETag of the document's routes, or the bare version. None and `*` always pass."""
    tags = [tag.strip().removeprefix("W/").strip('"') for tag in (if_match or "*").split(",")]
    if not {"*", str(document.version)} & {tag.partition("-")[0] for tag in tags}:
        message = _("Someone has changed the document since you read it. It is now at version %d.")
        raise StaleVersionError(message % document.version)
