"""The first reading of an lxml element without its asides, for labels and fields."""

from collections.abc import Container, Iterator

from lxml import etree

from documents.storage.roles import Role, RoleSet
from documents.text.display import BREAK, tidy
from documents.text.joins import HYPHENS, SOFT_HYPHENS
from documents.text.roles import RoleTable

_LINE_END, _JOIN = "\x06", "\x07"
_BLANKS = f" \t\r\n{BREAK}{_JOIN}"
_are_spaced = RoleSet(Role.BLOCK, Role.PARAGRAPH, Role.LINE)
_are_fields = RoleSet(Role.UNKNOWN, Role.INLINE, Role.CHOICE)
_EDGES = {Role.BREAK: _LINE_END, Role.JOIN: _JOIN, Role.WORD: BREAK, Role.MARK: BREAK}


def first_reading(
    element: etree._Element, table: RoleTable, fenced: Container[etree._Element], length: int
) -> str:
    """At least `length` characters, if there are so many outside the fenced elements."""
    pieces = []
    for piece in _pieces(element, _role(element, table), table, fenced):
        pieces.append(piece)
        if (length := length - len(piece.strip())) < 0:
            break
    text, *lines = "".join(pieces).replace(_JOIN, _LINE_END + _JOIN).split(_LINE_END)
    is_open = False
    for line in lines:
        stem, rest = text.rstrip(_BLANKS), line.lstrip(_BLANKS)
        if line.startswith(_JOIN) or stem.endswith(tuple(SOFT_HYPHENS)):
            text, is_open = stem.rstrip(SOFT_HYPHENS + HYPHENS), True
        text += rest if is_open else " " + line
        is_open = is_open and not rest
    return tidy(text)


def _role(element: etree._Element, table: RoleTable, parent: str = "") -> Role:
    return table.role_of(element.tag.rpartition("}")[2], element.attrib, parent)


def _pieces(
    element: etree._Element, role: Role, table: RoleTable, fenced: Container[etree._Element]
) -> Iterator[str]:
    name = element.tag.rpartition("}")[2]
    if source := table.source_of(name, element.attrib):
        yield f"{BREAK}{source}{BREAK}"
    if role != Role.CHOICE or (element.text or "").strip():
        yield element.text or ""
    previous = None
    for child in element:
        if child in fenced:
            yield " "
        elif isinstance(child.tag, str) and (own := _role(child, table, name)) != Role.ASIDE:
            if role == Role.CHOICE:
                yield from _pieces(child, own, table, fenced)
                return
            if not own == previous == Role.OPTIONAL:
                is_next_field = (
                    previous is not None and previous in _are_fields and own in _are_fields
                )
                edge = " " if own in _are_spaced else _EDGES.get(own, "")
                yield " " if is_next_field else edge
                yield from _pieces(child, own, table, fenced)
                yield edge
            previous = own
        if child.tail and role != Role.CHOICE:
            previous = None
            yield child.tail
