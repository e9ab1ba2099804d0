"""Rewrites a stylesheet's output with only allowed HTML, nested as a browser expects.

Every string is escaped afresh, and no allowed element has raw text in HTML, so text stays text.
"""

import re
from html import escape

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
# Places in a list or a table for what is neither an item nor a row.
_ROW_HOLDER = ('<tr><td colspan="99">', "</td></tr>")
_HOLDERS = {
    "tr": ("<td>", "</td>"),
    **dict.fromkeys(["ul", "ol"], ('<li class="unmarked">', "</li>")),
}


def sanitise(output: etree._Element) -> str:
    """The content of `output` as the XML of a `<div class="document">`."""
    parts = ['<div class="document">']
    _write_content(output, "div", False, parts)
    return _UNWRITABLE.sub("", "".join(parts)) + "</div>"


def _write_content(source: etree._Element, tag: str, in_link: bool, parts: list[str]) -> bool:
    """`tag` is the element being written. Returns whether the content holds a block."""
    holds_block = False
    if text := source.text:
        _write_text(text, tag, parts)
    for child in source:
        holds_block |= _write_element(child, tag, in_link, parts)
        if text := child.tail:
            _write_text(text, tag, parts)
    return holds_block


def _write_element(source: etree._Element, parent: str, in_link: bool, parts: list[str]) -> bool:
    tag = source.tag
    if tag not in _ALLOWED:
        if not isinstance(tag, str) or tag in _DROPPED:
            return False
        if tag not in _RENAMED:
            return _write_content(source, parent, in_link, parts)
        tag = _RENAMED[tag]
    if tag == "img" and not _PICTURE.fullmatch(source.get("src", "")):
        _write_text(source.get("alt", ""), parent, parts)
        return False
    before = after = ""
    if parent in _CHILDREN and tag not in _CHILDREN[parent]:
        before, after = _HOLDERS.get(parent, _ROW_HOLDER)
        parent = "div"
    if tag in _PARENTS and parent not in _PARENTS[tag]:
        tag = "div"
    elif tag == "a" and in_link:
        tag = "span"
    attributes, opening = _allowed_attributes(source, tag), len(parts)
    parts.append("")
    holds_block = _write_content(source, tag, in_link or tag == "a", parts)
    if holds_block and tag == "p":
        # A browser would end the paragraph at the block.
        tag, attributes["class"] = "div", f"p {attributes.get('class', '')}".strip()
    written = "".join([f' {name}="{escape(value)}"' for name, value in attributes.items()])
    parts[opening] = f"{before}<{tag}{written}>"
    is_block = tag in _BLOCKS
    parts.append(f"</{tag}>{after}\n" if is_block and parent != "pre" else f"</{tag}>{after}")
    return holds_block or is_block


def _write_text(text: str, parent: str, parts: list[str]) -> None:
    if text.isspace():
        parts.append(text)
    elif parent in _CHILDREN and text:
        before, after = _HOLDERS.get(parent, _ROW_HOLDER)
        parts.append(before + escape(text, quote=False) + after)
    else:
        parts.append(escape(text, quote=False))


def _allowed_attributes(source: etree._Element, tag: str) -> dict[str, str]:
    allowed = {}
    for name, value in source.items():
        if name in _ATTRIBUTES or (name, tag) == ("src", "img"):
            allowed[name] = value
        elif name == "id" or (name, tag) == ("name", "a"):
            allowed.setdefault("id", _own_id(value))
        elif (name, tag) == ("href", "a"):
            if value.startswith("#"):
                allowed[name] = "#" + _own_id(value[1:])
            elif _LINK.fullmatch(value.strip()):
                allowed |= {name: value.strip(), "rel": "noreferrer"}
    if allowed.get("class", "").endswith("scroll"):
        allowed["tabindex"] = "0"  # So that the keyboard can scroll it.
    return allowed


def _own_id(value: str) -> str:
    """Keeps a stylesheet's ids apart from those of the page around it."""
    return value if _ELEMENT_ID.fullmatch(value) else f"x-{value}"


def parse_own(xml: str) -> etree._Element:
    """For XML that this package wrote, whose size and depth are already bounded."""
    return etree.fromstring(xml, etree.XMLParser(huge_tree=True, resolve_entities=False))
