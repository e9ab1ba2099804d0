"""Which files of a folder are XML documents."""

import re
from pathlib import Path

from django.utils.translation import gettext as _
from lxml import etree

from core.files.archives import open_decompressed, without_compression
from core.files.encodings import marked_encoding

# In the order in which they are tried for a reference that has none.
IMAGE_SUFFIXES = (".svg", ".png", ".jpg", ".jpeg", ".webp", ".gif", ".tif", ".tiff", ".bmp")
_HEAD_BYTES = 64 * 1024
_DEFINITIONS = {".dtd", ".ent", ".mod"}
# Files of these kinds often start with a tag without being XML.
_TAGGED_TEXT = {".html", ".htm", ".md", ".txt", ".php", ".jsp", ".vue", ".sgml", ".sgm"}
_START = re.compile(
    r"(?:[\s\ufeff]++|<\?.*?\?>|<!--.*?-->)*+"
    r"(?:<!DOCTYPE\s+(?P<type>[^\s>\[]+)|<(?P<tag>[^\W\d][\w.:-]*)[\s/>]|(?P<open><!--|<\?xml|\Z))",
    re.DOTALL | re.IGNORECASE,
)
_OFFICE_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def office_format(path: Path) -> str:
    """What kind of word processor's file this is, if it is one."""
    ending = path.suffix.lower()
    if ending in (".doc", ".docx", ".docm"):
        kind = _("a Word file; convert it to DocBook, TEI or XHTML first")
    elif ending in (".odt", ".ods", ".odp", ".odg"):
        kind = _("an OpenDocument (ODF) file; convert it to DocBook, TEI or XHTML first")
    else:
        return ""
    with path.open("rb") as file:
        return kind if file.read(4) in _OFFICE_STARTS else ""


def reason_to_skip(path: Path, name: str) -> str:
    """Why the file is no XML document, or nothing if it should be tried as one."""
    ending = Path(without_compression(name)).suffix.lower()
    if ending == ".xml":
        return ""
    if ending in IMAGE_SUFFIXES:
        return _("an image")
    if ending in _DEFINITIONS:
        return _("a DTD or entity file")
    with open_decompressed(path) as file:
        raw = file.read(_HEAD_BYTES)
    head = raw.decode(marked_encoding(raw) or "latin-1", "replace")
    if not head.isascii() and not marked_encoding(raw):
        head = re.sub(r"[^\0-\x7f]", "x", head)  # Any letter will do for a name.
    start = _START.match(head)
    declared = head.lstrip("\ufeff \t\r\n").startswith("<?xml")
    if start is None or (start["open"] is not None and not declared):
        return _("not XML")
    root = (start["type"] or start["tag"] or "").lower()
    if root == "svg":
        return _("an image")
    is_doubtful = not declared and (root == "html" or ending in _TAGGED_TEXT)
    return _("not XML") if is_doubtful and not _is_well_formed(path) else ""


class _Discard:
    def close(self) -> None:
        pass


def _is_well_formed(path: Path) -> bool:
    parser = etree.XMLParser(target=_Discard(), resolve_entities=False)
    try:
        with open_decompressed(path) as file:
            etree.parse(file, parser)
    except (etree.XMLSyntaxError, OSError):
        return False
    return True
