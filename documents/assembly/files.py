"""The files that one document draws on, and how much it may take from them."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError, LimitError
from core.files.sources import Source
from documents.parsers.reader import XmlReader

Element: TypeAlias = etree._Element


class UnavailableError(InputError):
    """What a reference names is absent, or may not be read."""


def is_address(href: str) -> bool:
    return bool(re.match("[A-Za-z][A-Za-z0-9+.-]*:|//", href))


def location(source: Source) -> Path:
    """Where the file was found, which for a packed file is not where its content is."""
    return (source.folder or source.path.parent).resolve() / source.path.name


class Files:
    def __init__(self, source: Source, repair: bool) -> None:
        self.root, self.home = source.root.resolve(), location(source)
        self._repair, self._room = repair, limits.ASSEMBLED_BYTES
        self._encoding = source.encoding
        self._trees: dict[Path, Element] = {}
        self._open: list[tuple[Path, str]] = []
        self.spend(source.path.stat().st_size)
        self.reader = XmlReader(source, repair)
        self._trees[self.home] = self.reader.read()
        self.warnings = list(self.reader.warnings)
        # At first, the external entities.
        self.whole_parts = {self.root / name for name in self.reader.attachments} - {self.home}

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def locate(self, href: str, base: Path) -> Path:
        """The file that `href` names from the file `base`."""
        if not href:
            return base
        name = unquote(href).replace("\\", "/")  # As tools on Windows write it.
        if "\0" in name or is_address(href):
            raise UnavailableError(_("“%s” is an address, and Dodi fetches nothing.") % href)
        path = Path(os.path.realpath(base.parent / name))
        if not path.is_relative_to(self.root):
            raise UnavailableError(_("“%s” lies outside the import.") % href)
        if path != self.home and not os.path.isfile(path):  # noqa: PTH113 (it bears any name)
            raise UnavailableError(_("There is no file “%s”.") % href)
        return path

    def tree(self, path: Path) -> Element:
        """Shared, so change only copies."""
        if path not in self._trees:
            if path.stat().st_size > limits.ASSEMBLED_BYTES:
                raise _too_large()
            source = Source(self.name(path), path, self.root, encoding=self._encoding)
            reader = XmlReader(source, self._repair)
            self._trees[path] = reader.read()
            self.warnings += [f"{self.name(path)}: {warning}" for warning in reader.warnings]
        return self._trees[path]

    def copy(self, element: Element) -> Element:
        # Each copy counts for something, or millions of empty ones would pass.
        self.spend(max(len(etree.tostring(element, with_tail=False)), 200))
        copied = deepcopy(element)
        copied.tail = None
        return copied

    def spend(self, size: int) -> None:
        self._room -= size
        if self._room < 0:
            raise _too_large()

    @contextmanager
    def entering(self, path: Path, part: str) -> Iterator[None]:
        if (path, part) in self._open:
            names = [self.name(one) for one, _part in [*self._open, (path, part)]]
            raise InputError(_("The references form a loop: %s.") % " → ".join(names))
        if len(self._open) >= limits.ASSEMBLY_NESTING:
            cause = _("References are nested more than %d deep.")
            raise LimitError(cause % limits.ASSEMBLY_NESTING)
        self._open.append((path, part))
        try:
            yield
        finally:
            self._open.pop()

    @contextmanager
    def blaming(self, path: Path, reference: Element) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if not error.file:
                error.file, error.line = self.name(path), reference.sourceline
            raise


def _too_large() -> LimitError:
    cause = _("Assembled, the document is larger than the limit of %d MB.")
    return LimitError(cause % (limits.ASSEMBLED_BYTES // limits.MB))


def replace_element(old: Element, text: str, elements: list[Element]) -> None:
    """With a text and then elements, which keep their tails."""
    parent, previous = old.getparent(), old.getprevious()
    if elements:
        elements[-1].tail = (elements[-1].tail or "") + (old.tail or "")
    else:
        text += old.tail or ""
    if previous is None:
        parent.text = (parent.text or "") + text
    else:
        previous.tail = (previous.tail or "") + text
    for element in reversed(elements):
        old.addnext(element)
    parent.remove(old)
