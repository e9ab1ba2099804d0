"""DITA's references: `conref`, `conrefend`, `conkeyref` and `keyref`."""

import os
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from django.utils.translation import gettext as _
from lxml import etree

from documents.assembly.dita_keys import Key, Keys
from documents.assembly.files import Element, Files, UnavailableError, is_address, replace_element

_PULLS = ("conref", "conkeyref", "conrefend")
_USE_TARGET = "-dita-use-conref-target"
_LINKS = frozenset(["xref", "link", "image", "topicref"])
_TERMS = frozenset(["term", "keyword", "abbreviated-form"])
_TEXTLESS = frozenset(["image", "link", "topicref", "keydef", "mapref", "chapter", "appendix"])
_KEY_TEXTS = [
    f"topicmeta/{name}" for name in ("keytext", "keywords/keyword", "linktext", "navtitle")
]


def resolve_references(root: Element, files: Files, keys: Keys) -> None:
    _pull(root, files.tree(files.home), files.home, files, keys)
    unknown = set()
    for element in root.xpath("//*[@keyref]"):
        if (key := keys.get(element.get("keyref").partition("/")[0])) is not None:
            _fill(element, key, files)
        elif not element.get("href"):
            unknown.add(element.get("keyref"))
    if unknown:
        cause = _("No map of the import defines these keys: %s.")
        files.warnings.append(cause % ", ".join(sorted(unknown)[:20]))


def _pull(copied: Element, original: Element, path: Path, files: Files, keys: Keys) -> None:
    """Resolves the references in a copy of `original`, which is in the file at `path`."""
    # A reference that a push marks, or that an outer one replaces, is left alone.
    pulls = "descendant-or-self::*[@conref or @conkeyref][not(ancestor::*[@conref or @conkeyref])]"
    for element in copied.xpath(pulls):
        if element.get("conaction"):
            files.warnings.append(_("A conref with “conaction” is not applied."))
            continue
        with files.blaming(path, element):
            target, address = _address(element, path, files, keys)
            found = _find(files.tree(target), address, element, original, files.name(target))
            with files.entering(target, files.tree(target).getroottree().getpath(found)):
                parts = []
                for part in _range(found, element.get("conrefend", "")):
                    holder = etree.Element("holder")
                    holder.append(files.copy(part))
                    _pull(holder, part, target, files, keys)
                    parts += list(holder)
            for part in parts:
                for link in part.xpath("descendant-or-self::*[@href]"):
                    link.set("href", _rebased(link.get("href"), target, path))
            _take(element, parts)


def _address(element: Element, path: Path, files: Files, keys: Keys) -> tuple[Path, str]:
    """The file, and in it `topic`, `topic/element`, or `/element` of the first topic."""
    name, _slash, inner = element.get("conkeyref", "").partition("/")
    if (key := keys.get(name)) is not None and key.definition.get("href"):
        file, _hash, topic = key.definition.get("href").partition("#")
        return files.locate(file, key.map), f"{topic}/{inner}" if inner else topic
    if not element.get("conref"):
        raise UnavailableError(_("No map of the import defines these keys: %s.") % name)
    file, _hash, address = element.get("conref").partition("#")
    return files.locate(file, path), address


def _find(root: Element, address: str, reference: Element, original: Element, name: str) -> Element:
    topic, _slash, inner = address.partition("/")
    if topic == ".":
        # In a copy, the reference may have left its topic behind.
        around = (*reference.iterancestors(), original, *original.iterancestors())
        topics = (one for one in around if one.get("id") and one.find("title") is not None)
        topic = next((one.get("id") for one in topics if one.tag not in ("section", "fig")), "")
    found = [root[0] if root.tag == "dita" and len(root) and not topic else root]
    for step in filter(None, [topic, inner]):
        found = found[0].xpath("descendant-or-self::*[@id = $id]", id=step) if found else []
    if not found:
        cause = _("“%(file)s” has no element “%(id)s”.")
        raise UnavailableError(cause % {"file": name, "id": address})
    return found[0]


def _range(first: Element, end: str) -> list[Element]:
    if not end:
        return [first]
    siblings = [first, *first.itersiblings(etree.Element)]
    ids = [sibling.get("id") for sibling in siblings]
    if (last := end.rpartition("#")[2].rpartition("/")[2]) not in ids:
        raise UnavailableError(_("The conrefend “%s” does not follow its conref.") % end)
    return siblings[: ids.index(last) + 1]


def _take(element: Element, parts: list[Element]) -> None:
    """The reference keeps its name and its own attributes, and gains the target's."""
    first, own = parts[0], dict(element.attrib)
    element.attrib.clear()
    element.attrib.update({key: value for key, value in first.items() if key != "id"})
    element.attrib.update(
        {key: value for key, value in own.items() if key not in _PULLS and value != _USE_TARGET}
    )
    element.text, element[:] = first.text, list(first)
    if len(parts) > 1 and element.getparent() is not None:
        marker = etree.Element("marker")
        marker.tail, element.tail = element.tail, None
        element.addnext(marker)
        replace_element(marker, "", parts[1:])


def _fill(element: Element, key: Key, files: Files) -> None:
    href, inner = key.definition.get("href"), element.get("keyref").partition("/")[2]
    if href and element.tag in _LINKS:
        if inner:
            href += ("/" if "#" in href else "#./") + inner
        element.set("href", _rebased(href, key.map, files.home))
    if element.tag in _TEXTLESS or len(element) or (element.text or "").strip():
        return
    for found in map(key.definition.find, _KEY_TEXTS):
        if found is not None:
            copied = files.copy(found)
            element.text, element[:] = copied.text, list(copied)
            return
    element.text = key.definition.get("navtitle")
    if not element.text and element.tag in _TERMS:
        element.text = _glossary_term(key, files)


def _glossary_term(key: Key, files: Files) -> str | None:
    """A key without a text of its own stands for the term of the entry that it names."""
    file, _hash, topic = key.definition.get("href", "").partition("#")
    with suppress(UnavailableError):
        entries = files.tree(files.locate(file, key.map)).iter("glossentry")
        for entry in (one for one in entries if topic in ("", one.get("id"))):
            if (term := entry.find("glossterm")) is not None:
                return files.copy(term).xpath("string()")
    return None


def _rebased(href: str, old: Path, new: Path) -> str:
    """A link of the file `old`, as the file `new` must write it."""
    if old.parent == new.parent or href.startswith(("#", "/")) or is_address(href):
        return href
    folder = quote(Path(os.path.relpath(old.parent, new.parent)).as_posix())
    return Path(os.path.normpath(f"{folder}/{href}")).as_posix()
