"""The entities that a document's DTD defines.

libxml2 would read them itself, but the hook that confines it to one folder is global to the
process and is not in force on every path. So it is given no file name at all: we collect the
definitions here and hand it those that the document uses, as internal entities.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html.entities import html5
from pathlib import Path
from urllib.parse import unquote

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.files.archives import blaming
from core.files.encodings import choose_encoding, decoded
from documents.parsers.prolog import declared_encoding

PREDEFINED = frozenset({"amp", "lt", "gt", "quot", "apos"})
_DEEPEST = 30
_NAME = r"""[^\s&%;<>"'#]++"""
_QUOTED = r"""(?:"[^"]*+"|'[^']*+')"""
_TOKEN = re.compile(
    rf"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|%(?P<reference>{_NAME});|<!\[(?P<condition>[^\[<]*+)\["
    rf"""|<!(?P<keyword>[A-Z]++)(?P<body>(?:[^<>"']++|{_QUOTED})*+)>""",
    re.DOTALL,
)
_ENTITY = re.compile(
    rf"\s+(?P<parameter>%\s+)?(?P<name>{_NAME})\s+"
    rf"(?:(?P<value>{_QUOTED})|(?:SYSTEM|PUBLIC\s*{_QUOTED})\s*(?P<address>{_QUOTED}))"
)
_NAMESPACE_DEFAULT = re.compile(rf"\s(xmlns(?::{_NAME})?)\s+CDATA\s+(?:#FIXED\s+)?({_QUOTED})")
_ATTRIBUTE = re.compile(
    rf"\s+({_NAME})\s+((?:NOTATION\s*)?\([^()]*\)|[A-Z]+)\s*"
    rf"(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?{_QUOTED})"
)
_IN_DECLARATION = re.compile(rf"{_QUOTED}|%(?P<reference>{_NAME});")
_IN_VALUE = re.compile(rf"%(?P<reference>{_NAME});|&#(?P<number>[0-9]{{1,7}}|x[0-9a-fA-F]{{1,6}});")
_REFERENCE = re.compile(rf"&({_NAME});")
_SECTION_MARK = re.compile(r"<!\[|\]\]>")

# The DTDs of JATS, EAD and DocBook declare these prefixes, so documents often do not.
_USUAL_PREFIXES = {
    "xlink": '"http://www.w3.org/1999/xlink"',
    "mml": '"http://www.w3.org/1998/Math/MathML"',
    "xsi": '"http://www.w3.org/2001/XMLSchema-instance"',
}
# The ISO 8879 Greek letters (isogrk1), which HTML lacks.
_GREEK = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh"
_STANDARD = {name[:-1]: text for name, text in html5.items() if name.endswith(";")}
for _offset, _letter in enumerate(_GREEK.split()):
    _STANDARD[f"{_letter}gr"] = chr(ord("α") + _offset)
    _STANDARD[f"{_letter.upper()}gr"] = chr(ord("α") + _offset).upper()


@dataclass(frozen=True)
class _Entity:
    value: str | None  # None if it is in a file.
    address: str
    folder: Path | None


class Definitions:
    """Files are read below `root` only, and not at all without one."""

    def __init__(self, root: Path | None, folder: Path | None) -> None:
        self.attachments: dict[str, bytes] = {}
        self.namespaces: dict[tuple[str, str], str] = {}  # (element, xmlns attribute): quoted URI
        self.attribute_types: dict[tuple[str, str], str] = {}  # (element, attribute): its type
        self._root = root
        self._folder = folder
        self._general: dict[str, _Entity] = {}
        self._parameters: dict[str, _Entity] = {}
        self._spent = 0

    def read_subset(self, text: str) -> None:
        self._scan(text.replace("\r\n", "\n"), self._folder, 0)

    def read_dtd(self, address: str) -> None:
        if path := self._find_dtd(address):
            self._scan(self._text_of(path), path.parent, 0)

    def attach_dtd(self, address: str) -> None:
        path = self._find_dtd(address)
        if path and path.suffix.lower() == ".dtd" and path.stat().st_size < limits.DTD_BYTES:
            self._attach(path)

    def address_of(self, name: str) -> str:
        return self._general[name].address if name in self._general else ""

    def prefixes(self) -> dict[str, str]:
        """The quoted URI of each namespace prefix that a document may leave to its DTD."""
        stated = {name.partition(":")[2]: uri for (_tag, name), uri in self.namespaces.items()}
        return {name: uri for name, uri in (_USUAL_PREFIXES | stated).items() if name}

    def texts(self, names: Iterable[str]) -> dict[str, str]:
        """What these entities stand for, and those that they use. Unknown ones are left out."""
        texts = {}
        waiting, seen = sorted(names), set(PREDEFINED)
        while waiting:
            name = waiting.pop()
            if name in seen:
                continue
            seen.add(name)
            if name in self._general:
                text = self._content(self._general[name])[0]
            else:
                text = _STANDARD.get(name, "").replace("&", "&#38;").replace("<", "&#60;") or None
            if text is not None:
                texts[name] = text
                waiting += set(_REFERENCE.findall(text))
        return texts

    def _scan(self, text: str, folder: Path | None, depth: int) -> None:
        self._spend(text, depth)
        position = 0
        while token := _TOKEN.search(text, position):
            position = token.end()
            if token["reference"]:
                self._scan(*self._parameter(token["reference"], folder), depth + 1)
            elif token["condition"] is not None:
                if self._expand(token["condition"], depth).strip() != "INCLUDE":
                    position = _end_of_section(text, position)
            elif token["keyword"] == "ENTITY":
                self._declare(self._expand(token["body"], depth), folder, depth)
            elif token["keyword"] == "ATTLIST":
                body = self._expand(token["body"], depth)
                for attribute, uri in _NAMESPACE_DEFAULT.findall(body):
                    self.namespaces.setdefault((body.split()[0], attribute), uri)
                for attribute, kind in _ATTRIBUTE.findall(body):
                    self.attribute_types.setdefault((body.split()[0], attribute), kind)

    def _declare(self, body: str, folder: Path | None, depth: int) -> None:
        found = _ENTITY.match(body)
        table = self._parameters if found and found["parameter"] else self._general
        if found and found["name"] not in table:
            value = found["value"] and self._value(found["value"][1:-1], depth)
            table[found["name"]] = _Entity(value, (found["address"] or "")[1:-1], folder)

    def _expand(self, body: str, depth: int) -> str:
        def replace(found: re.Match[str]) -> str:
            if not found["reference"]:
                return found[0]
            return f" {self._expand(self._parameter(found['reference'])[0], depth + 1)} "

        self._spend(body, depth)
        return _IN_DECLARATION.sub(replace, body)

    def _value(self, literal: str, depth: int) -> str:
        def replace(found: re.Match[str]) -> str:
            if name := found["reference"]:
                text = (
                    self._content(self._parameters[name])[0] if name in self._parameters else None
                )
                # A reference that cannot be resolved, so that using the value is refused.
                return f"&{name};" if text is None else self._value(text, depth + 1)
            number = found["number"]
            code = int(number[1:], 16) if number[0] == "x" else int(number)
            is_character = 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF
            return chr(code) if is_character else found[0]

        self._spend(literal, depth)
        return _IN_VALUE.sub(replace, literal)

    def _parameter(self, name: str, folder: Path | None = None) -> tuple[str, Path | None]:
        if name not in self._parameters:
            return "", folder
        text, folder = self._content(self._parameters[name])
        return text or "", folder

    def _content(self, entity: _Entity) -> tuple[str | None, Path | None]:
        if entity.value is not None:
            return entity.value, entity.folder
        path = self._find(entity.address, entity.folder)
        return (self._text_of(path), path.parent) if path else (None, None)

    def _find_dtd(self, address: str) -> Path | None:
        # People keep a copy beside the file and leave the publisher's address in the DOCTYPE.
        file_name = re.split(r"[/\\]", address)[-1]
        found = self._find(address, self._folder)
        return found if found or file_name == address else self._find(file_name, self._folder)

    def _find(self, address: str, folder: Path | None) -> Path | None:
        if not (self._root and folder and address) or re.match(r"[/\\]|[\w+.-]+:", address):
            return None
        for spelling in dict.fromkeys([address, unquote(address).replace("\\", "/")]):
            try:
                path = folder / spelling
                if path.is_file() and not re.search(r"(^|/)\.", self._name_of(path.resolve())):
                    return path.resolve()
            except (OSError, ValueError):  # The latter if it is not below the root.
                continue
        return None

    def _name_of(self, path: Path) -> str:
        assert self._root is not None
        return path.relative_to(self._root.resolve()).as_posix().encode(errors="replace").decode()

    def _attach(self, path: Path) -> bytes:
        name = self._name_of(path)
        if name not in self.attachments:
            with blaming(name):
                self.attachments[name] = path.read_bytes()
        return self.attachments[name]

    def _text_of(self, path: Path) -> str:
        self._spent += max(path.stat().st_size, 10_000)
        self._spend("", 0)
        content = self._attach(path)
        with blaming(self._name_of(path)):
            remedy = _("Save the file as UTF-8.")
            codec = choose_encoding(lambda: [content], declared_encoding(content), remedy).codec
        text = "".join(decoded([content], codec)).lstrip("\ufeff").replace("\r\n", "\n")
        return re.sub(r"\A\s*<\?xml\s[^<>]*\?>", "", text)

    def _spend(self, text: str, depth: int) -> None:
        self._spent += len(text) + 200  # Empty expansions take time too.
        if depth > _DEEPEST or self._spent > limits.DTD_BYTES:
            raise LimitError(
                _("The DTD and its entities refer to themselves or expand to more than %d MB.")
                % (limits.DTD_BYTES // limits.MB)
            )


def _end_of_section(text: str, position: int) -> int:
    open_sections = 1
    for mark in _SECTION_MARK.finditer(text, position):
        open_sections += 1 if mark[0] == "<![" else -1
        if not open_sections:
            return mark.end()
    return len(text)


def doctype(
    texts: dict[str, str],
    namespaces: dict[tuple[str, str], str],
    tokenised: Iterable[tuple[str, str]],
) -> bytes:
    """One line that declares entities, default namespaces, and attributes whose spaces collapse."""
    declarations = [
        *(f'<!ENTITY {name} "{_escaped(text)}">' for name, text in texts.items()),
        *(f"<!ATTLIST {tag} {name} CDATA {uri}>" for (tag, name), uri in namespaces.items()),
        *(f"<!ATTLIST {tag} {name} NMTOKENS #IMPLIED>" for tag, name in tokenised),
    ]
    return f"<!DOCTYPE d [{''.join(declarations)}]>".encode() if declarations else b""


def _escaped(text: str) -> str:
    for special in '&%"\n\r':
        text = text.replace(special, f"&#{ord(special)};")
    return text.encode("ascii", "xmlcharrefreplace").decode()
