"""A document's images as one reader may see them."""

from functools import cached_property

from django.utils.translation import gettext as _

from core.errors import NotFoundError
from documents.access.content import Content
from documents.access.references import shows_image
from documents.models import Image

SIZES = {
    "original": ["content"],
    "full": ["converted", "content"],
    "thumbnail": ["thumbnail", "content"],
}


class VisibleImages:
    def __init__(self, content: Content) -> None:
        self._content = content

    @cached_property
    def _by_reference(self) -> dict[str, Image]:
        rows = self._content.document.images.defer("content", "converted", "thumbnail")
        return {one: image for image in rows.order_by("pk") for one in image.references}

    def referred_to(self, reference: str) -> Image | None:
        image = self._by_reference.get(reference)
        return image if image and shows_image(self._content, reference) else None

    def named(self, path: str) -> Image:
        """By its own name, or as the XML names it."""
        own = [one for one, image in self._by_reference.items() if image.name == path]
        for image in filter(None, map(self.referred_to, [*own, path])):
            return image
        raise NotFoundError(_("The document has no such image."))


def read_image(image: Image, size: str) -> tuple[bytes, str]:
    """The bytes, and their media type."""
    for column in SIZES[size]:
        if content := bytes(getattr(image, column)):
            break
    return content, image.media_type if column == "content" else "image/webp"
