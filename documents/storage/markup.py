"""Splits XML into tags and texts, as arrays, without building a tree.

It reads only what lxml has written: well-formed, without DOCTYPE or CDATA, with double-quoted
attributes, and with `<` and `>` escaped outside comments and processing instructions.
"""

import re
from collections import defaultdict
from functools import cached_property, lru_cache
from itertools import count
from typing import NamedTuple, Self

import numpy as np
from lxml import etree

from core.arrays import Ints, offsets, spread, tree_from_depths

OPEN, CLOSE, EMPTY, ASIDE = range(4)  # An aside is a comment or a processing instruction.

MARKUP = re.compile(r"(<(?:[^!?][^>]*>|!--.*?-->|\?.*?\?>))", re.DOTALL)
_BRACKET_IN_ASIDE = re.compile(r"<[!?](?!(?<=!)--[^<>]*-->|(?<=\?)[^<>]*\?>)")
_ATTRIBUTE = re.compile(r' ([^ =]+)="([^"]*)"')
_REFERENCE = re.compile(r"&(?:#x([0-9A-Fa-f]+)|#([0-9]+)|(\w+));")
_PREDEFINED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


class Tag(NamedTuple):
    kind: int
    prefix: str = ""
    name: str = ""  # Without the prefix.
    attributes: tuple[tuple[str, str], ...] = ()  # Qualified name and escaped value.
    declarations: tuple[tuple[str, str], ...] = ()  # Prefix, or "", and escaped namespace.

    @property
    def qualified_name(self) -> str:
        return f"{self.prefix}:{self.name}" if self.prefix else self.name


@lru_cache(maxsize=4_000)  # A larger one would make an import's memory grow.
def read_tag(text: str) -> Tag:
    if text[1] in "!?":
        return Tag(ASIDE)
    kind = CLOSE if text[1] == "/" else EMPTY if text[-2] == "/" else OPEN
    qualified, has_more, _rest = text.strip("</>").partition(" ")
    prefix, _colon, name = qualified.rpartition(":")
    if not has_more:
        return Tag(kind, prefix, name)
    pairs = _ATTRIBUTE.findall(text)
    if " xmlns" not in text:
        return Tag(kind, prefix, name, tuple(pairs))
    attributes = tuple(pair for pair in pairs if pair[0].partition(":")[0] != "xmlns")
    declared = tuple((pair[0][6:], pair[1]) for pair in pairs if pair not in attributes)
    return Tag(kind, prefix, name, attributes, declared)


def unescape(text: str) -> str:
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    hexadecimal, decimal, name = reference.groups()
    return _PREDEFINED[name] if name else chr(int(decimal) if decimal else int(hexadecimal, 16))


def parted(texts: list[str]) -> str:
    """Unescaped, each after a NUL, and with a space at the end."""
    return unescape("\0" + "\0".join(texts)) + " "


def end_tag(start_tag: str) -> str:
    return f"</{read_tag(start_tag).qualified_name}>"


def bare_tag(start_tag: str) -> str:
    """The start tag with its namespace declarations and no attributes."""
    tag = read_tag(start_tag)
    return f"<{tag.qualified_name}{_declarations(dict(tag.declarations))}>"


def with_namespaces(xml: str, ancestor_tags: list[str]) -> str:
    """`xml`, whose first tag now declares what it inherited from these ancestors."""
    first = read_tag(xml[: xml.index(">") + 1])
    scope = dict(pair for tag in ancestor_tags for pair in read_tag(tag).declarations)
    own = dict(first.declarations)
    inherited = {prefix: uri for prefix, uri in scope.items() if uri and prefix not in own}
    at = len(first.qualified_name) + 1
    return xml[:at] + _declarations(inherited) + xml[at:]


def _declarations(scope: dict[str, str]) -> str:
    return "".join(f' xmlns{":" if key else ""}{key}="{uri}"' for key, uri in scope.items())


def split_markup(xml: str) -> tuple[list[str], list[str], Ints]:
    """The text after each tag or aside; the distinct tags; and which of those each is."""
    # Unless an aside holds a bracket, brackets take turns, and the regex is not needed.
    is_plain = not _BRACKET_IN_ASIDE.search(xml)
    parts = xml.replace(">", "<").split("<") if is_plain else MARKUP.split(xml)
    numbers: dict[str, int] = defaultdict(count().__next__)
    which = np.fromiter(map(numbers.__getitem__, parts[1::2]), np.int32, len(parts) // 2)
    return parts[2::2], [f"<{tag}>" for tag in numbers] if is_plain else list(numbers), which


class Markup:
    """One element's XML as *events*: event i is a tag or an aside, and text i follows it."""

    def __init__(self, xml: str) -> None:
        self.xml = xml
        self.texts, tags, self.event_tag = split_markup(xml)
        self.tags = list(map(read_tag, tags))
        self.tag_text = "".join(tags)  # A tenth of the XML, in which to look for an attribute.
        self.kind = np.array([tag.kind for tag in self.tags], dtype=np.int8)[self.event_tag]
        tag_length = np.fromiter(map(len, tags), np.int32, len(tags))[self.event_tag]
        self.text_length = np.fromiter(map(len, self.texts), np.int32, len(self.texts))
        self.event_start = offsets(tag_length + self.text_length)
        self.event_end = self.event_start[:-1] + tag_length
        self._find_elements()

    @classmethod
    def of(cls, root: etree._Element) -> Self:
        return cls(etree.tostring(root, encoding="unicode", with_tail=False))

    def _find_elements(self) -> None:
        opens, closes = self.kind == OPEN, self.kind == CLOSE
        depth_after = np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int16)
        self.open_event = np.flatnonzero(opens | (self.kind == EMPTY))
        has_content = opens[self.open_event]
        self.depth = depth_after[self.open_event] - has_content
        self.parent, self.end, by_depth, _starts = tree_from_depths(self.depth)

        # At each depth, end tags come in the order of their start tags.
        closing = np.flatnonzero(closes)
        self.close_event = self.open_event.copy()
        in_depth_order = closing[np.argsort(depth_after[closing], kind="stable")]
        self.close_event[by_depth[has_content[by_depth]]] = in_depth_order

        self.event_element = np.full(len(self.kind), -1, dtype=np.int32)
        elements = np.arange(len(self.depth), dtype=np.int32)
        self.event_element[self.open_event] = self.event_element[self.close_event] = elements
        tags = np.flatnonzero(self.kind != ASIDE)
        element = self.event_element[tags]
        owners = np.where(opens[tags], element, self.parent[element])
        self.text_owner = spread(owners, tags, len(self.kind))

        self.element_tag = self.event_tag[self.open_event]
        self.start = self.event_start[self.open_event]
        self.stop = self.event_end[self.close_event]
        numbers: dict[str, int] = {}
        tag_names = [numbers.setdefault(tag.name, len(numbers)) for tag in self.tags]
        self.names = list(numbers)
        self.name: Ints = np.array(tag_names, dtype=np.int32)[self.element_tag]

    @cached_property
    def parted_text(self) -> str:
        return parted(self.texts)

    def start_tag(self, element: int) -> str:
        return self.xml[self.start[element] : self.event_end[self.open_event[element]]]
