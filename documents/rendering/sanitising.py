"""Copies a stylesheet's output into a tree that holds only allowed HTML.

Only strings are copied, and no allowed element has raw text in HTML, so whatever the serialiser
escapes stays text in the browser.
"""

import re

from lxml import etree


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_BLOCKS = _names("""
    address article aside blockquote caption dd details div dl dt figcaption figure footer h2 h3
    h4 h5 h6 header hr li ol p pre section summary table tbody td tfoot th thead tr ul""")
_ALLOWED = _BLOCKS | _names("""
    a abbr b bdi br cite code col colgroup del dfn em i img ins kbd q rp rt ruby s samp small span
    strong sub sup time u var wbr
    math annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom
    mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder
    munderover none semantics""")
_RENAMED = {"h1": "h2", "center": "div", "main": "div", "nav": "div", "tt": "code", "strike": "s"}
_DROPPED = _names("script style head title template iframe object embed noscript")
_ATTRIBUTES = _names("""
    class title lang dir alt colspan rowspan scope start reversed open datetime
    data-node data-name data-n
    accent accentunder columnalign columnspan depth display displaystyle encoding fence form
    largeop linethickness lspace mathvariant movablelimits notation rspace scriptlevel separator
    stretchy symmetric""")
_LINK = re.compile(r"(https?://|ftp://|mailto:|/(?![/\\]))[^\x00-\x20]*", re.IGNORECASE)
_PICTURE = re.compile(r"data:image/(png|jpeg|gif|webp);base64,[\w+/=\s]*")
_ELEMENT_ID = re.compile(r"e\d+")
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ROW_GROUPS = _names("thead tbody tfoot")
# A browser drops or moves these unless they stand in the right parent.
_PARENTS = {
    "li": _names("ul ol"),
    "tr": _ROW_GROUPS | {"table"},
    **dict.fromkeys(["td", "th"], _names("tr")),
    **dict.fromkeys([*_ROW_GROUPS, "caption", "colgroup"], _names("table")),
}
_CHILDREN = {
    "table": _ROW_GROUPS | {"tr", "caption", "colgroup", "col"},
    "tr": _names("td th"),
    **dict.fromkeys(_ROW_GROUPS, _names("tr")),
    **dict.fromkeys(["ul", "ol"], _names("li")),
}


def sanitise(output: etree._Element) -> etree._Element:
    """The content of `output`, inside a new `<div class="document">`."""
    document = etree.Element("div", {"class": "document"})
    _copy_content(output, document)
    return document


def _copy_content(source: etree._Element, target: etree._Element) -> bool:
    """Returns whether the content holds a block."""
    holds_block = False
    if source.text:
        _append_text(target, source.text)
    for child in source:
        if isinstance(child.tag, str):
            holds_block |= _copy_element(child, target)
        if child.tail:
            _append_text(target, child.tail)
    return holds_block


def _copy_element(source: etree._Element, parent: etree._Element) -> bool:
    tag = source.tag.rpartition("}")[2]
    tag = _RENAMED.get(tag, tag)
    if tag in _DROPPED:
        return False
    if tag == "img" and not _PICTURE.fullmatch(source.get("src", "")):
        _append_text(parent, source.get("alt", ""))
        return False
    if tag not in _ALLOWED:
        return _copy_content(source, parent)
    if parent.tag in _CHILDREN and tag not in _CHILDREN[parent.tag]:
        parent = _holder_in(parent)
    if tag in _PARENTS and parent.tag not in _PARENTS[tag]:
        tag = "div"
    elif tag == "a" and (parent.tag == "a" or next(parent.iterancestors("a"), None) is not None):
        tag = "span"
    copy = etree.SubElement(parent, tag, _allowed_attributes(source, tag))
    holds_block = _copy_content(source, copy)
    if holds_block and tag == "p":
        # A browser would end the paragraph at the block.
        copy.tag = "div"
        copy.set("class", f"p {copy.get('class', '')}".strip())
    if tag in _BLOCKS and parent.tag != "pre":
        copy.tail = "\n"
    return holds_block or tag in _BLOCKS


def _holder_in(parent: etree._Element) -> etree._Element:
    """Makes a place in a list or a table for what is neither an item nor a row."""
    if parent.tag in ("ul", "ol"):
        return etree.SubElement(parent, "li", {"class": "unmarked"})
    if parent.tag == "tr":
        return etree.SubElement(parent, "td")
    return etree.SubElement(etree.SubElement(parent, "tr"), "td", colspan="99")


def _append_text(parent: etree._Element, text: str) -> None:
    if parent.tag in _CHILDREN:
        if not text.strip():
            return
        parent = _holder_in(parent)
    text = _UNWRITABLE.sub("", text)
    try:
        last = parent[-1]
    except IndexError:
        parent.text = (parent.text or "") + text
    else:
        last.tail = (last.tail or "") + text


def _allowed_attributes(source: etree._Element, tag: str) -> dict[str, str]:
    allowed = {}
    for name, value in source.items():
        value = _UNWRITABLE.sub("", value)
        if name in _ATTRIBUTES or (name, tag) == ("src", "img"):
            allowed[name] = value
        elif name == "id" or (name, tag) == ("name", "a"):
            allowed.setdefault("id", _own_id(value))
        elif (name, tag) == ("href", "a"):
            if value.startswith("#"):
                allowed[name] = "#" + _own_id(value[1:])
            elif _LINK.fullmatch(value.strip()):
                allowed |= {name: value.strip(), "rel": "noreferrer"}
    if "scroll" in allowed.get("class", "").split():
        allowed["tabindex"] = "0"  # So that the keyboard can scroll it.
    return allowed


def _own_id(value: str) -> str:
    """Keeps a stylesheet's ids apart from those of the page around it."""
    return value if _ELEMENT_ID.fullmatch(value) else f"x-{value}"
