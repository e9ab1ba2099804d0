"""Shows the seams between spans as a reader expects them."""

import re

from documents.text.items import Seam

BREAK = "\x04"  # Parts two words, but shows as a space only before a word.
SHOWN_SEAMS: dict[int, str] = {Seam.PART: BREAK, Seam.SPACE: " ", Seam.SEAL: BREAK}

_SHOWN_BREAK = re.compile(f"{BREAK}(?:(?<=[\\w.,;:!?].)|(?<=</mark>.)){BREAK}*(?=\\w|<mark>)")


def tidy(text: str) -> str:
    """Takes plain text, or HTML with `<mark>` tags."""
    if BREAK in text:
        text = _SHOWN_BREAK.sub(" ", text).replace(BREAK, "")
    return " ".join(text.split())
