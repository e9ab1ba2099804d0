"""Work on a stream of XML in UTF-8, ahead of the parser."""

import re
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from documents import limits
from documents.errors import LimitError

# Inside these, `&` and `<` are plain characters.
OPAQUE = rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
_OPAQUE = re.compile(OPAQUE, re.DOTALL)
_NAME = rb"([\w\x80-\xff.:-]{1,200}+);"
_REFERENCE = re.compile(rb"&(?!amp;|lt;|gt;|quot;|apos;)" + _NAME)
_REFERENCE_OR_OPAQUE = re.compile(rb"%s|&%s" % (OPAQUE, _NAME), re.DOTALL)
_DEEPEST = 30


def entity_names(chunks: Iterable[bytes]) -> set[str]:
    """Whatever looks like a reference to an entity that XML does not predefine."""
    names: set[bytes] = set()
    end = b""
    for chunk in chunks:
        names.update(_REFERENCE.findall(end + chunk[:256]), _REFERENCE.findall(chunk))
        end = (end + chunk[-256:])[-256:]
    return {name.decode() for name in names}


def whole_markup(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut anew, never inside a reference, a comment, a CDATA section or an instruction."""
    held = b""
    for chunk in chunks:
        held += chunk
        cut = max(held.rfind(b"<"), 0)
        for opaque in _OPAQUE.finditer(held):
            if opaque.start() < cut < opaque.end():
                cut = opaque.start()
        if cut:
            yield held[:cut]
            held = held[cut:]
    yield held


class Inliner:
    """Writes out entities that hold elements: libxml2 parses those without their namespaces."""

    def __init__(self, texts: dict[str, str]) -> None:
        self._texts = {name.encode(): text.encode() for name, text in texts.items()}
        self._left = limits.DTD_BYTES

    def inline(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        return (self._inline(chunk, 0) for chunk in whole_markup(chunks))

    def _inline(self, text: bytes, depth: int) -> bytes:
        def replace(found: re.Match[bytes]) -> bytes:
            if found[1] not in self._texts:
                return found[0]
            self._left -= len(self._texts[found[1]]) + 100
            if self._left < 0 or depth > _DEEPEST:
                raise LimitError(
                    _("Its entities refer to themselves or expand to more than %d MB.")
                    % (limits.DTD_BYTES // limits.MB)
                )
            return self._inline(self._texts[found[1]], depth + 1)

        return _REFERENCE_OR_OPAQUE.sub(replace, text)
