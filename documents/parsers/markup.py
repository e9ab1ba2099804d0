"""Work on a stream of XML in UTF-8, ahead of the parser."""

import re
from collections.abc import Collection, Iterable, Iterator

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError

# Inside these, `&` and `<` are plain characters.
OPAQUE = rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
_OPAQUE = re.compile(OPAQUE, re.DOTALL)
_NAME = rb"([\w\x80-\xff.:-]{1,200}+);"
_REFERENCE = re.compile(rb"&(?!amp;|lt;|gt;|quot;|apos;)" + _NAME)
_REFERENCE_OR_OPAQUE = re.compile(rb"%s|&%s" % (OPAQUE, _NAME), re.DOTALL)
_TAG = re.compile(rb"""%s|(?P<tag><(?:[^<>"']++|"[^"]*+"|'[^']*+')*+>?)""" % OPAQUE, re.DOTALL)
_DEEPEST = 30


def entity_names(chunks: Iterable[bytes]) -> set[str]:
    """Whatever looks like a reference to an entity that XML does not predefine."""
    names: set[bytes] = set()
    end = b""
    for chunk in chunks:
        names.update(_REFERENCE.findall(end + chunk[:256]), _REFERENCE.findall(chunk))
        end = (end + chunk[-256:])[-256:]
    return {name.decode() for name in names}


def prefixes(chunks: Iterable[bytes], names: Collection[str]) -> tuple[set[str], set[str]]:
    """Those of these namespace prefixes that seem to be used, and those that are declared."""
    used, declared = set(), set()
    for chunk in whole_markup(chunks):
        for name in names:
            prefix = name.encode()
            if b"xmlns:" + prefix in chunk:
                declared.add(name)
            use = rb"<%s:|\s%s:[\w.-]+\s*=" % (re.escape(prefix), re.escape(prefix))
            if name not in used and prefix + b":" in chunk and re.search(use, chunk):
                used.add(name)
    return used, declared


def is_balanced(text: bytes) -> bool:
    """Whether each tag and each element that starts in the text ends in it, and no other does."""
    depth = 0
    for found in _TAG.finditer(text):
        if tag := found["tag"]:
            depth += -1 if tag.startswith(b"</") else not tag.endswith(b"/>")
        if depth < 0 or not found[0].endswith(b">"):
            return False
    return not depth


def whole_markup(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut anew, never inside a reference, a comment, a CDATA section or an instruction."""
    held, searched = b"", 0
    for chunk in chunks:
        held += chunk
        if len(held) < 2 * searched:
            continue  # Or a huge section would be searched again for each chunk.
        cut = max(held.rfind(b"<"), 0)
        for opaque in _OPAQUE.finditer(held) if b"<!" in held or b"<?" in held else ():
            if opaque.start() < cut < opaque.end():
                cut = opaque.start()
        if cut:
            yield held[:cut]
            held = held[cut:]
        searched = len(held)
    yield held


class Inliner:
    """Writes out entities that hold elements: libxml2 parses those without their namespaces."""

    def __init__(self, texts: dict[str, str]) -> None:
        encoded = {name.encode(): text.encode() for name, text in texts.items()}
        self._texts = {name: text for name, text in encoded.items() if b"<" in text}
        for _depth in range(_DEEPEST):
            self._texts |= {
                name: text
                for name, text in encoded.items()
                if name not in self._texts and self._texts.keys() & _REFERENCE.findall(text)
            }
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
