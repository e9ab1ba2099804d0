"""Mends what can be mended without guessing at the structure, and lists each change."""

import re
from collections.abc import Callable, Container, Iterable, Iterator

from django.utils.translation import gettext as _

from documents.parsers.entities import PREDEFINED
from documents.parsers.markup import OPAQUE, whole_markup

WRAPPER = "document"
_MOST_LISTED = 1000
_CONTROL = re.compile(rb"[\0-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")
_FAULT = re.compile(
    rb"(?P<declaration>(?:\xef\xbb\xbf)?<\?xml\s[^<>]*+>)|(?P<opaque>%s)"
    rb"|&#(?P<number>[0-9]{1,8}|x[0-9a-fA-F]{1,8});|&(?P<entity>[\w\x80-\xff.:-]{1,200}+);"
    rb"|(?P<bare>&|<(?![A-Za-z_:/!?\x80-\xff]))" % OPAQUE,
    re.DOTALL,
)


class Repairs:
    def __init__(self) -> None:
        self._listed: list[tuple[int, str]] = []
        self._count = 0

    def note(self, line: int, repair: str) -> None:
        self._count += 1
        if self._count <= _MOST_LISTED:
            self._listed.append((line, repair))

    @property
    def warnings(self) -> list[str]:
        warnings = [
            _("Line %(line)d: %(repair)s") % {"line": line, "repair": repair}
            for line, repair in sorted(self._listed)
        ]
        if self._count > _MOST_LISTED:
            warnings.append(_("%d more repairs are not listed.") % (self._count - _MOST_LISTED))
        return warnings

    def mend_characters(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        return _replaced(
            chunks,
            _CONTROL,
            1,
            lambda fault, line: self._without_character(ord(fault[0].decode()), line),
        )

    def mend_markup(
        self, chunks: Iterable[bytes], first_line: int, entities: Container[str]
    ) -> Iterator[bytes]:
        return _replaced(
            chunks, _FAULT, first_line, lambda fault, line: self._mended(fault, line, entities)
        )

    def _mended(self, fault: re.Match[bytes], line: int, entities: Container[str]) -> bytes:
        text = fault[0]
        if fault["opaque"]:
            return text
        if fault["declaration"]:
            self.note(line, _("removed a second XML declaration."))
            return b"\n" * text.count(b"\n")
        if number := fault["number"]:
            code = int(number[1:], 16) if number.startswith(b"x") else int(number)
            if code < 0x20 and code not in b"\t\n\r":
                return self._without_character(code, line)
            if not (0xD800 <= code <= 0xDFFF or code in (0xFFFE, 0xFFFF) or code > 0x10FFFF):
                return text
        elif fault["entity"] and (
            (name := fault["entity"].decode()) in PREDEFINED or name in entities
        ):
            return text
        self.note(line, _("kept “%s” as plain text.") % text.decode())
        return (b"&lt;" if text == b"<" else b"&amp;") + text[1:]

    def _without_character(self, code: int, line: int) -> bytes:
        if chr(code) in "\v\f":
            self.note(line, _("replaced the control character U+%04X with a space.") % code)
            return b" "
        self.note(line, _("removed the control character U+%04X.") % code)
        return b""


def _replaced(
    chunks: Iterable[bytes],
    pattern: re.Pattern[bytes],
    line: int,
    replace: Callable[[re.Match[bytes], int], bytes],
) -> Iterator[bytes]:
    for chunk in whole_markup(chunks):
        parts, position = [], 0
        for fault in pattern.finditer(chunk):
            line += chunk.count(b"\n", position, fault.start())
            parts += [chunk[position : fault.start()], replace(fault, line)]
            line += fault[0].count(b"\n")
            position = fault.end()
        line += chunk.count(b"\n", position)
        yield b"".join([*parts, chunk[position:]])
