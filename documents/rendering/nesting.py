"""Nests a stylesheet's output as HTML requires, since a browser moves or drops what is not."""

from lxml import etree

from documents.rendering.sanitiser import BLOCKS, DROPPED, MATHML, TAGS, names

_RENAMED = {"h1": "h2", "center": "div", "main": "div", "nav": "div", "tt": "code", "strike": "s"}
_ROW_GROUPS = names("thead tbody tfoot")
_PARENTS = {
    "li": names("ul ol"),
    "tr": _ROW_GROUPS | {"table"},
    **dict.fromkeys(["td", "th"], names("tr")),
    **dict.fromkeys([*_ROW_GROUPS, "caption", "colgroup"], names("table")),
}
_CHILDREN = {
    "table": _ROW_GROUPS | {"tr", "caption", "colgroup", "col"},
    "tr": names("td th"),
    **dict.fromkeys(_ROW_GROUPS, names("tr")),
    **dict.fromkeys(["ul", "ol"], names("li")),
}
_UNKNOWN = "unknown"


def as_page(output: etree._Element) -> etree._Element:
    """Makes `output` a `<div class="document">`."""
    etree.strip_elements(output, etree.Comment, etree.PI, *DROPPED, with_tail=False)
    output.tag = "div"
    output.attrib.clear()
    output.set("class", "document")
    for element in output.iter():
        if element.tag not in TAGS:
            element.tag = _RENAMED.get(element.tag, _UNKNOWN)
    etree.strip_tags(output, _UNKNOWN)
    _place_items(output)
    _place_formulas(output)
    _place_links(output)
    _place_blocks(output)
    return output


def _place_items(page: etree._Element) -> None:
    for element in list(page.iter(*_PARENTS, *_CHILDREN)):
        if element.tag in _PARENTS and element.getparent().tag not in _PARENTS[element.tag]:
            element.tag = "div"
        if element.tag in _CHILDREN:
            _hold_strays(element)


def _hold_strays(parent: etree._Element) -> None:
    """Gives a place in a list or a table to what is neither an item nor a row."""
    children = list(parent)
    if parent.text and not parent.text.isspace():
        holder, cell = _holder(parent.tag)
        cell.text, parent.text = parent.text, None
        parent.insert(0, holder)
    for child in children:
        if child.tail and not child.tail.isspace():
            holder, cell = _holder(parent.tag)
            cell.text, child.tail = child.tail, None
            child.addnext(holder)
        if child.tag not in _CHILDREN[parent.tag]:
            holder, cell = _holder(parent.tag)
            child.addprevious(holder)
            cell.append(child)
            if child.tag in _PARENTS:
                child.tag = "div"


def _holder(parent: str) -> tuple[etree._Element, etree._Element]:
    if parent in ("ul", "ol"):
        item = etree.Element("li", {"class": "unmarked"})
        return item, item
    if parent == "tr":
        cell = etree.Element("td")
        return cell, cell
    row = etree.Element("tr")
    return row, etree.SubElement(row, "td", colspan="99")


def _place_formulas(page: etree._Element) -> None:
    for element in page.iter(*MATHML - {"math"}):
        if element.getparent().tag not in MATHML:
            element.tag = "math" if len(element) else "span"


def _place_links(page: etree._Element) -> None:
    for link in list(page.iter("a")):
        if name := link.attrib.pop("name", None):
            link.set("id", link.get("id", name))
        if address := link.get("href"):
            link.set("href", address.strip())
        for inner in list(link.iterdescendants("a")):
            inner.tag = "span"


def _place_blocks(page: etree._Element) -> None:
    holders = {page}
    for block in list(page.iterdescendants(*BLOCKS)):
        above = block.getparent()
        if above.tag != "pre":
            block.tail = "\n" + (block.tail or "")
        if block.get("class", "").endswith("scroll"):
            block.set("tabindex", "0")  # So that the keyboard can scroll it.
        while above not in holders:
            holders.add(above)
            if above.tag == "p":  # A browser would end the paragraph at the block.
                above.tag = "div"
                above.set("class", f"p {above.get('class', '')}".strip())
            above = above.getparent()
