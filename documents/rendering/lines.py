"""Counts lines, which `xsl:number` does in quadratic time."""

import re
from collections import Counter

from lxml import etree

DODI = "{urn:dodi}"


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
    return root
