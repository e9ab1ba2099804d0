"""Fills in a label pattern from an element, leaving out the text of the nodes below it."""

from collections.abc import Container, Iterable
from typing import Any, cast

from lxml import etree

from documents.profiles.expressions import compile_xpath, split_pattern
from documents.text.plain import first_reading
from documents.text.roles import DEFAULT_TABLE, RoleTable

LABEL_LENGTH = 200

Nodes = Container[etree._Element]


class Wording:
    """A list of patterns, compiled for one namespace."""

    def __init__(
        self, patterns: Iterable[str], namespace: str, roles: RoleTable = DEFAULT_TABLE
    ) -> None:
        self._patterns = [
            (
                parts[0],
                [
                    (_Slot(expression, namespace, roles), text)
                    for expression, text in zip(parts[1::2], parts[2::2], strict=True)
                ],
            )
            for parts in map(split_pattern, patterns)
        ]

    def fill(
        self, element: etree._Element, nodes: Nodes, read: list[etree._Element] | None = None
    ) -> str:
        """Leaves in `read` the elements whose text it used."""
        read = [] if read is None else read
        for label, slots in self._patterns:
            read.clear()
            for slot, following in slots:
                if not (text := slot.read(element, nodes, read)):
                    break
                label += text + following
            else:
                return _shorten(" ".join(label.split()))
        read.clear()
        return ""


class _Slot:
    def __init__(self, expression: str, namespace: str, roles: RoleTable) -> None:
        self._roles = roles
        # The commonest forms skip XPath, which costs more than all the rest.
        is_attribute = expression.startswith("@") and _is_plain(expression[1:])
        self._attribute = expression[1:] if is_attribute else ""
        self._child = f"{{{namespace}}}{expression}" if _is_plain(expression) else ""
        self._is_leading_text = expression == "text()[1]"
        self._select = compile_xpath(expression, namespace, with_parents=True)

    def read(self, element: etree._Element, nodes: Nodes, read: list[etree._Element]) -> str:
        """The first text that the XPath finds outside other nodes."""
        if self._attribute:
            return element.get(self._attribute, "").strip()
        if self._is_leading_text and element.text:
            read.append(element)
            return element.text.strip()
        for found in element.iterchildren(self._child) if self._child else self._select(element):
            if _belongs(found, element, nodes):
                text = found if isinstance(found, str) else text_of(found, nodes, self._roles)
                if text := text.strip():
                    if not isinstance(found, str):
                        read.append(found)
                    elif (smart := cast(Any, found)).is_text:
                        read.append(smart.getparent())
                    return text
        return ""


def _is_plain(name: str) -> bool:
    return name.replace("-", "_").isidentifier() and not name.startswith("-")


def _belongs(found: Any, element: etree._Element, nodes: Nodes) -> bool:
    """Whether the nearest node around what was found is the element itself."""
    if isinstance(found, tuple):  # From the namespace axis.
        return False
    owner = found
    if isinstance(found, etree._ElementUnicodeResult):
        owner = found.getparent().getparent() if found.is_tail else found.getparent()
    while owner is not element:
        if owner is None or owner in nodes:
            return False
        owner = owner.getparent()
    return True


def text_of(element: etree._Element, nodes: Nodes = (), roles: RoleTable = DEFAULT_TABLE) -> str:
    """Enough of the element's text for a label."""
    if not len(element) and element.text:
        return element.text
    return first_reading(element, roles, nodes, 2 * LABEL_LENGTH)


def _shorten(label: str) -> str:
    if len(label) <= LABEL_LENGTH:
        return label
    space = label.rfind(" ", LABEL_LENGTH - 30, LABEL_LENGTH)
    return label[: space if space > 0 else LABEL_LENGTH - 1] + "…"
