"""Makes the links within a document land, wherever in it their targets are."""

import re
from collections.abc import Callable

from lxml import etree

from documents.access.content import Content
from documents.access.references import find_target
from documents.rendering.sanitiser import ELEMENT_ID

_ELSEWHERE = re.compile(r"[a-z][a-z+.-]*:|/", re.IGNORECASE)


def land_links(page: etree._Element, content: Content, far: Callable[[int], str]) -> None:
    """`far` gives the address of an element that is not on the page, or nothing."""
    ids = set(page.xpath(".//@id"))
    for link in page.iterfind(".//a[@href]"):
        address = link.get("href")
        name = address.removeprefix("#")
        if _ELSEWHERE.match(address) or (name != address and name in ids):
            continue
        # A built-in stylesheet gives the source's ids without `#`, apart from the elements' own.
        is_own = name != address and ELEMENT_ID.fullmatch(name)
        target = int(name[1:10]) if is_own else find_target(content, name)
        if target and (address := f"#e{target}" if f"e{target}" in ids else far(target)):
            link.set("href", address)
        else:
            del link.attrib["href"]
