"""The limits of the reader and of images."""

from core.limits import MB, QUERY_LENGTH, _limit

__all__ = ["MB", "QUERY_LENGTH"]

CORRECTION_LENGTH = _limit("CORRECTION_LENGTH", 20_000)
IMAGE_BYTES = _limit("IMAGE_BYTES", 32 * MB)
IMAGE_PIXELS = _limit("IMAGE_PIXELS", 100_000_000)
EMBEDDED_IMAGE_BYTES = _limit("EMBEDDED_IMAGE_BYTES", 32 * MB)
TICKED_PARTS = _limit("TICKED_PARTS", 200)
