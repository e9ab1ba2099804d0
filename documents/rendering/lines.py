"""Counts lines, which `xsl:number` does in quadratic time."""

import re
from collections import Counter

from lxml import etree

DODI = "{urn:dodi}"
_D = {"d": "urn:dodi"}


def count_places(root: etree._Element) -> etree._Element:
    """Notes on each block how many of its name its node has had, itself included."""
    counts: Counter[str] | None = Counter()
    for element in root.iter(etree.Element):
        if element.get(DODI + "level") is not None:
            earlier = element.get(DODI + "earlier")
            pairs = re.findall(r"(\S+)=(\d+)", earlier or "")
            # An empty `earlier` says that the node began on another page, and was not counted.
            counts = None if earlier == "" else Counter({name: int(n) for name, n in pairs})
        elif counts is not None and element.get(DODI + "role") != "inline":
            counts[element.tag] += 1
            element.set(DODI + "place", str(counts[element.tag]))
    for name in {element.tag for element in root.xpath("//*[@n and @d:place]", namespaces=_D)}:
        _fill_numbers(list(root.iter(name)))
    return root


def _fill_numbers(lines: list[etree._Element]) -> None:
    """Editions often number every fifth line. Those between are numbered if the count is right."""
    last_place, last_number = -1, 0
    for place, line in enumerate(lines):
        if (written := line.get("n", "")[:9]).isdecimal():
            number = int(written)
            if number - last_number == place - last_place:
                for at in range(last_place + 1, place):
                    lines[at].set(DODI + "n", str(number - (place - at)))
            last_place, last_number = place, number
