"""What comes before the root element, found in UTF-8 bytes before the parser sees them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import LimitError

_QUOTED = rb"""(?:"[^"]*+"|'[^']*+')"""
_MISC = rb"(?:\s++|<!--.*?-->|<\?.*?\?>)*+"
_DECLARATION = re.compile(rb"\s*+<\?xml\s[^<>]*?\?>", re.IGNORECASE)
_SOUND_DECLARATION = re.compile(
    rb"""\s*<\?xml\s+version\s*=\s*(["'])1\.[0-9]+\1"""
    rb"""(?:\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\2)?"""
    rb"""(?:\s+standalone\s*=\s*(["'])(?:yes|no)\3)?\s*\?>"""
)
_ENCODING = re.compile(rb"""\sencoding\s*=\s*["']([^"']*)""", re.IGNORECASE)
_PROLOG = re.compile(
    rb"%(misc)s(?P<doctype><!DOCTYPE\s++[^\s\[>]++"
    rb"(?:\s++(?:SYSTEM|PUBLIC\s*+%(quoted)s)\s*+(?P<system>%(quoted)s))?\s*+"
    rb"(?:\[(?P<subset>(?:[^\]\"'<]++|%(quoted)s|<!--.*?-->|<\?.*?\?>|<(?!!--|\?))*+)\]\s*+)?>)?"
    rb"%(misc)s" % {b"misc": _MISC, b"quoted": _QUOTED},
    re.DOTALL,
)
_ROOT = re.compile(rb"<([^\s<>/!?]++)[\s/>]")


@dataclass(frozen=True)
class Prolog:
    found: re.Match[bytes]
    root_name: bytes  # Empty if no element follows.
    malformed_declaration: str = ""

    @property
    def text(self) -> str:
        text = self.found[0]
        if self.has_malformed_doctype:
            start, end = self.found.span("doctype")
            inert = re.sub(rb"[\0-\x08\x0b\x0c\x0e-\x1f]|(?<=-)(?=-)", b" ", text[start:end])
            text = b"%s<!-- %s -->%s" % (text[:start], inert, text[end:])
        return text.decode().lstrip().replace("\r\n", "\n").replace("\r", "\n")

    @cached_property
    def has_malformed_doctype(self) -> bool:
        """One with a subset is checked as it is read, and refused."""
        if not self.found["doctype"] or self.subset:
            return False
        parser = etree.XMLParser(resolve_entities=False, recover=True, encoding="utf-8")
        with suppress(etree.XMLSyntaxError):
            etree.fromstring(self.found["doctype"] + b"<d/>", parser)
        return bool(parser.error_log.filter_from_fatals())

    @property
    def warnings(self) -> list[str]:
        found = []
        if self.malformed_declaration:
            note = _("The XML declaration “%s” is not well-formed. Exports get a correct one.")
            found.append(note % self.malformed_declaration)
        if self.has_malformed_doctype:
            found.append(_("The DOCTYPE is not well-formed, so it is kept as a comment."))
        return found

    @property
    def system_id(self) -> str:
        return (self.found["system"] or b"")[1:-1].decode()

    @property
    def subset(self) -> bytes:
        return self.found["subset"] or b""

    @property
    def without_doctype(self) -> bytes:
        """With blanks in its place, so that lines stay."""
        text = self.found[0]
        if not self.found["doctype"]:
            return text
        start, end = self.found.span("doctype")
        return text[:start] + _blank(text[start:end]) + text[end:]


def declared_encoding(head: bytes) -> str:
    declaration = _DECLARATION.match(head)
    found = declaration and _ENCODING.search(declaration[0])
    return found[1].decode("latin-1").strip() if found else ""


def without_declaration(head: bytes) -> bytes:
    """With blanks in its place, so that lines and columns stay."""
    while head.startswith(b"\xef\xbb\xbf"):
        head = head[3:]
    found = _DECLARATION.match(head)
    return _blank(found[0]) + head[found.end() :] if found else head


def split_prolog(chunks: Iterator[bytes]) -> tuple[Prolog, bytes]:
    """The prolog, and what was read beyond it."""
    read = next(chunks, b"")
    while True:
        head = without_declaration(read)
        found = _PROLOG.match(head)
        assert found is not None  # Every part is optional.
        root = _ROOT.match(head, found.end())
        could_go_on = head[found.end() : found.end() + 1] in (b"", b"<")
        if root or not could_go_on or not (more := _at_least(len(read), chunks)):
            return Prolog(found, root[1] if root else b"", _malformed_declaration(read)), head[
                found.end() :
            ]
        if len(read) > limits.DTD_BYTES:
            raise LimitError(
                _("No element starts in the first %d MB.") % (limits.DTD_BYTES // limits.MB)
            )
        read += more


def _malformed_declaration(head: bytes) -> str:
    found = _DECLARATION.match(head[:1000].lstrip(b"\xef\xbb\xbf"))
    if not found or _SOUND_DECLARATION.fullmatch(found[0]):
        return ""
    return " ".join(found[0].decode(errors="replace").split())


def _at_least(size: int, chunks: Iterator[bytes]) -> bytes:
    more = bytearray()
    while len(more) <= size and (chunk := next(chunks, None)) is not None:
        more += chunk
    return bytes(more)


def _blank(text: bytes) -> bytes:
    return re.sub(rb"[^\r\n]", b" ", text)
