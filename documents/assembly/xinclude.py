"""XInclude 1.0. libxml2's own cannot be kept inside the import, nor to a size."""

import os
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from core.files.sources import Source
from core.files.text import read_text
from documents.assembly.files import Element, Files, UnavailableError, replace_element

# The second is a draft's, which libxml2 takes too, so files still have it.
NAMESPACES = "http://www.w3.org/2001/XInclude", "http://www.w3.org/2003/XInclude"
_INCLUDES = [f"{{{namespace}}}include" for namespace in NAMESPACES]
_FALLBACKS = [f"{{{namespace}}}fallback" for namespace in NAMESPACES]
_BASE, _LANG = (f"{{http://www.w3.org/XML/1998/namespace}}{name}" for name in ("base", "lang"))
_POINTER = re.compile(
    r"(?P<id>[^()\s/]+)|element\((?P<start>[^/()]*)(?P<steps>(?:/[1-9]\d{0,8})*)\)"
)
# Steps down the tree, with one `//` at most: any XPath could run for hours.
_STEP = r"""(?:\*|[\w.-]+(?::[\w.-]+)?)(?:\[(?:\d+|@[\w.:-]+\s*=\s*(?:'[^']*'|"[^"]*"))\])?"""
_PATH = re.compile(
    r"(?P<prefixes>(?:xmlns\([\w.-]+=[^()]+\)\s*)*)"
    rf"""xpointer\((?P<path>(?:id\(['"][\w.:-]+['"]\))?"""
    rf"(?:/{_STEP})*+(?://{_STEP})?(?:/{_STEP})*+)\)"
)
_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def resolve_includes(scope: Element, path: Path, files: Files) -> None:
    """In place, for an element of the file at `path`."""
    outermost = [
        include
        for include in scope.iterdescendants(*_INCLUDES)
        if next(include.iterancestors(*_INCLUDES), None) is None
    ]
    for include in outermost:
        with files.blaming(path, include):
            replace_element(include, *_content(include, path, files))


def _content(include: Element, path: Path, files: Files) -> tuple[str, list[Element]]:
    href, parse = include.get("href", ""), include.get("parse", "xml")
    if parse not in ("xml", "text") or "#" in href:
        raise InputError(_("An include takes parse=“xml” or “text”, and an href without “#”."))
    try:
        target = files.locate(_with_bases(include, href), path)
        if parse == "text":
            return _text(target, include.get("encoding"), files), []
        pointer = include.get("xpointer", "")
        found = _point(files.tree(target), pointer, files.name(target))
    except UnavailableError as error:
        if (fallback := next(include.iterchildren(*_FALLBACKS), None)) is None:
            raise
        files.warnings.append(f"{error} " + _("Its fallback was used."))
        return _resolved(list(fallback), fallback.text or "", path, files)
    with files.entering(target, pointer):
        text, elements = _resolved(list(map(files.copy, found)), "", target, files)
    if not pointer:
        files.whole_parts.add(target)
    for element in elements:
        _fix_up(element, found[0], include, os.path.relpath(target, path.parent))
    return text, elements


def _resolved(
    elements: list[Element], text: str, path: Path, files: Files
) -> tuple[str, list[Element]]:
    """Under a holder, since any of them may be an include itself."""
    holder = etree.Element("holder")
    holder.text = text
    holder.extend(elements)
    resolve_includes(holder, path, files)
    return holder.text or "", list(holder)


def _with_bases(element: Element, href: str) -> str:
    for holder in (element, *element.iterancestors()) if href else ():
        href = re.sub("[^/]*$", "", holder.get(_BASE, "")) + href
    return href


def _fix_up(element: Element, source: Element, include: Element, relative: str) -> None:
    """So that the part's own links and its language still hold."""
    if Path(relative).parent != Path() and _with_bases(include, "x") == "x":
        folder = quote(Path(relative).parent.as_posix())
        element.set(_BASE, f"{folder}/{element.get(_BASE, quote(Path(relative).name))}")
    language = next(filter(None, (one.get(_LANG) for one in source.iterancestors())), None)
    if language and element.get(_LANG) is None:
        element.set(_LANG, language)


def _text(path: Path, encoding: str | None, files: Files) -> str:
    files.spend(max(path.stat().st_size, 200))
    text, warnings = read_text(Source(files.name(path), path, files.root), encoding)
    if _UNWRITABLE.search(text):
        raise InputError(_("“%s” has control characters, which XML cannot hold.") % path.name)
    files.warnings += [f"{files.name(path)}: {warning}" for warning in warnings]
    return text


def _point(root: Element, pointer: str, name: str) -> list[Element]:
    if not pointer:
        return [root]
    found = None
    if parts := _POINTER.fullmatch(pointer.strip()):
        found = _by_place(root, parts)
    elif parts := _PATH.fullmatch(pointer.strip()):
        prefixes = dict(re.findall(r"xmlns\((.+?)=(.+?)\)", parts["prefixes"]))
        path = re.sub(r"^id\((.*?)\)", r"//*[@xml:id = \1 or @id = \1]", parts["path"])
        with suppress(etree.XPathError):
            found = root.xpath(path, namespaces=prefixes)
    if found is None:
        cause = _("The xpointer “%s” is no id, no element(…) and no simple path of elements.")
        raise UnavailableError(cause % pointer)
    if not found:
        cause = _("“%(file)s” has no element “%(id)s”.")
        raise UnavailableError(cause % {"file": name, "id": pointer})
    return found


def _by_place(root: Element, parts: re.Match[str]) -> list[Element]:
    named = parts["id"] or parts["start"]
    steps = [int(step) - 1 for step in (parts["steps"] or "").split("/")[1:]]
    if named:
        found = root.xpath("descendant-or-self::*[@xml:id = $id or @id = $id]", id=named)
    else:
        found = [root] if steps and steps.pop(0) == 0 else []
    for step in steps:
        found = list(found[0].iterchildren(etree.Element))[step:] if found else []
    return found[:1]
