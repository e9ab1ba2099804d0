"""A classification as a tree, and as `level_a`, `level_b`, ... XML."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from string import ascii_lowercase

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError, LimitError

# The first five would be read as an EI record.
_RESERVED = frozenset({"dtid", "nid", "depth_id", "etid", "dummy_id", "code"})
_NOT_IN_NAME = re.compile("[^a-z0-9_à-öø-˿α-ωа-џぁ-ゖァ-ヺ一-龥가-힣]+")
_NOT_IN_XML = re.compile("[\0-\x08\x0e-\x1f\ufffe\uffff]")
_MOST_WARNINGS = 100


@dataclass(slots=True, eq=False)
class Entry:
    label: str
    line: int = 0
    code: str = ""
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Entry"] = field(default_factory=list)

    def add_attributes(self, attributes: dict[str, str]) -> None:
        """Rows that speak of the same entry add up."""
        for name, value in attributes.items():
            held = self.attributes.setdefault(name, value)
            if value not in held.split("; ") and value != held:
                self.attributes[name] = f"{held}; {value}"


@dataclass
class Classification:
    layout: str = ""
    title: str = ""  # If the file states one.
    tops: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # Titles, comments and footnotes.
    warnings: list[str] = field(default_factory=list)

    def warn(self, line: int, warning: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(_("Line %(line)d: %(text)s") % {"line": line, "text": warning})
        elif len(self.warnings) == _MOST_WARNINGS:
            self.warnings.append(_("Further warnings are not listed."))

    def to_xml(self, title: str) -> bytes:
        """`title` labels the root, unless the file has one or a single top entry is the root."""
        is_rooted = len(self.tops) == 1 and not self.title
        top = self.tops[0] if is_rooted else Entry(self.title or title, children=self.tops)
        root = etree.Element(level_tag(0))
        _fill(root, top, 0)
        if self.notes:
            root.set(attribute_name("source_note", top.attributes), _text("\n".join(self.notes), 0))
        return etree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def plain_text(element: etree._Element | None) -> str:
    return "" if element is None else " ".join("".join(element.itertext()).split())


def level_tag(level: int) -> str:
    letters = ""
    while level >= 0:
        level, letter = divmod(level, 26)
        letters, level = ascii_lowercase[letter] + letters, level - 1
    return f"level_{letters}"


def attribute_name(heading: str, taken: Iterable[str]) -> str:
    base = _NOT_IN_NAME.sub("_", heading.lower()).strip("_")[:60] or "column"
    if base[0].isdigit() or base.startswith("xml"):
        base = f"_{base}"
    unavailable = _RESERVED.union(taken)
    name, number = base, 1
    while name in unavailable:
        number += 1
        name = f"{base}_{number}"
    return name


def _fill(element: etree._Element, entry: Entry, level: int) -> None:
    if level >= limits.NESTING:
        raise LimitError(
            _("Entries are nested more than %d deep.") % limits.NESTING, line=entry.line
        )
    if entry.code:
        element.set("code", _text(entry.code, entry.line))
    for name, value in entry.attributes.items():
        element.set(name, _text(value, entry.line))
    indent = "\n" + "  " * level
    element.text = _text(entry.label, entry.line) + (f"{indent}  " if entry.children else "")
    tag = level_tag(level + 1)
    for child in entry.children:
        below = etree.SubElement(element, tag)
        below.tail = indent if child is entry.children[-1] else f"{indent}  "
        _fill(below, child, level + 1)


def _text(text: str, line: int) -> str:
    if control := _NOT_IN_XML.search(text):
        cause = _("XML does not allow the control character U+%04X.") % ord(control[0])
        raise InputError(cause, line=line)
    # Word and FileMaker write these two for a line break.
    return text.replace("\v", " ").replace("\f", " ")
