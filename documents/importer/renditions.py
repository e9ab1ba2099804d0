"""Checks an image's file, and makes the copies that a page shows."""

import warnings
from io import BytesIO
from typing import NamedTuple

from django.utils.translation import gettext as _
from lxml import etree
from PIL import Image, ImageOps

from core import limits
from core.errors import InputError, LimitError

THUMBNAIL_PIXELS = 900
_SMALL_BYTES = 100_000
_WEBP_PIXELS = 16_000  # The format's longest side.
_SHOWN = {"PNG": "png", "JPEG": "jpeg", "MPO": "jpeg", "GIF": "gif", "WEBP": "webp"}
# Pillow reads more, some of it by running other programs.
_READ = ["PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP"]


class Renditions(NamedTuple):
    media_type: str
    width: int | None = None
    height: int | None = None
    thumbnail: bytes = b""
    converted: bytes = b""


def make_renditions(content: bytes) -> Renditions:
    if _is_svg(content):
        return Renditions("image/svg+xml")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _raster(content)
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError):
        raise InputError(
            _("It is damaged, or no PNG, JPEG, GIF, WebP, TIFF, BMP or SVG.")
        ) from None


def _too_many_pixels() -> LimitError:
    return LimitError(_("It has more than %d pixels.") % limits.IMAGE_PIXELS)


def _is_svg(content: bytes) -> bool:
    try:
        _event, root = next(etree.iterparse(BytesIO(content), ["start"], resolve_entities=False))
    except (etree.XMLSyntaxError, StopIteration):
        return False
    return root.tag.rpartition("}")[2] == "svg"


def _raster(content: bytes) -> Renditions:
    with Image.open(BytesIO(content), formats=_READ) as opened:
        if opened.width * opened.height > limits.IMAGE_PIXELS:
            raise _too_many_pixels()
        kind = str(opened.format)
        image = ImageOps.exif_transpose(opened)
    found = Renditions(f"image/{_SHOWN.get(kind, kind.lower())}", *image.size)
    if kind in _SHOWN and max(image.size) <= THUMBNAIL_PIXELS and len(content) <= _SMALL_BYTES:
        return found
    if image.mode.startswith("I;16"):  # Converting would turn all but the darkest grey white.
        image = image.convert("I").point(lambda value: value / 256)
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    converted = b"" if kind in _SHOWN else _webp(image, _WEBP_PIXELS)
    return found._replace(converted=converted, thumbnail=_webp(image, THUMBNAIL_PIXELS))


def _webp(image: Image.Image, longest_side: int) -> bytes:
    """Shrinks `image` itself."""
    image.thumbnail((longest_side, longest_side))
    image.save(file := BytesIO(), "WEBP", quality=85, method=2)
    return file.getvalue()
