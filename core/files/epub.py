"""The chapters of an unpacked EPUB."""

from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError

_CONTAINER = "META-INF/container.xml"


def is_epub(folder: Path) -> bool:
    marker = folder / "mimetype"
    if marker.is_symlink() or not (marker.is_file() and (folder / _CONTAINER).is_file()):
        return False
    with marker.open("rb") as file:
        return file.read(100).strip() == b"application/epub+zip"


class Book(NamedTuple):
    chapters: list[Path]  # The text files of the spine, in reading order.
    language: str  # The first that the package states, which is the main one.


def read_book(folder: Path) -> Book:
    rootfile = _parse(_inside(folder, folder, _CONTAINER)).find(".//{*}rootfile")
    package_path = _inside(
        folder, folder, "" if rootfile is None else rootfile.get("full-path", "")
    )
    package = _parse(package_path)
    items = {item.get("id"): item for item in package.iterfind("{*}manifest/{*}item")}
    spine = (items.get(entry.get("idref")) for entry in package.iterfind("{*}spine/{*}itemref"))
    found = [
        _inside(folder, package_path.parent, item.get("href", ""))
        for item in spine
        if item is not None and not item.get("media-type", "").startswith("image/")
    ]
    if not found:
        raise InputError(_("The EPUB lists no chapters."))
    if _encrypted(folder) & set(found):
        raise InputError(_("The EPUB is encrypted."))
    return Book(list(dict.fromkeys(found)), package.findtext("{*}metadata//{*}language", ""))


def _encrypted(folder: Path) -> set[Path]:
    """Fonts often are, in a book that is otherwise open."""
    if not (folder / "META-INF/encryption.xml").is_file():
        return set()
    listing = _parse(_inside(folder, folder, "META-INF/encryption.xml"))
    references = listing.iterfind(".//{*}CipherReference")
    return {(folder / unquote(one.get("URI", ""))).resolve() for one in references}


def _inside(folder: Path, base: Path, href: str) -> Path:
    path = (base / unquote(href).replace("\0", "")).resolve()
    if not (path.is_relative_to(folder.resolve()) and path.is_file()):
        raise InputError(_("The EPUB lacks its file “%s”.") % href)
    return path


def _parse(path: Path) -> etree._Element:
    try:
        return etree.parse(path, etree.XMLParser(resolve_entities=False)).getroot()
    except etree.XMLSyntaxError as error:
        cause = _("The EPUB's file “%(name)s” is not well-formed, at line %(line)d.")
        raise InputError(cause % {"name": path.name, "line": error.lineno or 1}) from None
