"""A span as trees for XSLT, a part of bounded size at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from lxml import etree

from core.arrays import joined
from core.database import batches
from documents.access.content import HIDDEN, Content, Span, Stretch
from documents.access.rules import Access
from documents.storage.flags import NODE
from documents.storage.markup import bare_tag, end_tag
from documents.storage.partition import Ancestor

NAMESPACE = "{urn:dodi}"
# In a larger document, counting what comes before a page would hold the page up.
_COUNTED_ELEMENTS = 1_000_000


class Excerpt(NamedTuple):
    root: etree._Element
    position: int  # Of its first partition.
    next_position: int | None
    first: int  # The first element that starts in it, or else the innermost that is open.


def excerpts(
    content: Content,
    access: Access,
    span: Span,
    size: int,
    from_position: int = 0,
    within: Span | None = None,
) -> Iterator[Excerpt]:
    """Parts of about `size` characters, each inside its bare ancestors.

    A span that is only a stretch of an element gives that element's span as `within`.
    """
    top = (within or span).start
    outside = top.stored.partition.open_at(top.offset)
    taken: list[Stretch] = []
    for stretch in content.stretches(span, from_position):
        if taken and sum(len(earlier.xml) for earlier in taken) + len(stretch.xml) > size:
            root = _tree(content, access, taken, len(outside), stretch.open_before)
            yield Excerpt(root, taken[0].position, stretch.position, _first(taken))
            taken = []
        taken.append(stretch)
    if taken:
        at_end = span.stop.stored.partition.open_at(span.stop.offset)
        left_open = [above for above in at_end if content.state(above.id) != HIDDEN]
        root = _tree(content, access, taken, len(outside), left_open)
        yield Excerpt(root, taken[0].position, None, _first(taken))


def _first(taken: list[Stretch]) -> int:
    firsts = [stretch.ids.item(0) for stretch in taken if len(stretch.ids)]
    return firsts[0] if firsts else taken[0].open_before[-1].id


def _tree(
    content: Content, access: Access, taken: list[Stretch], outside: int, left_open: list[Ancestor]
) -> etree._Element:
    opened = taken[0].open_before
    xml = [bare_tag(above.start_tag) for above in opened[:outside]]
    xml += [above.start_tag for above in opened[outside:]]
    xml += [stretch.xml for stretch in taken]
    xml += [end_tag(above.start_tag) for above in reversed(left_open)]
    root = etree.fromstring("".join(xml), etree.XMLParser(huge_tree=True, collect_ids=False))

    ids = joined([stretch.ids for stretch in taken])
    node_ids = ids[(joined([stretch.flags for stretch in taken]) & NODE) > 0].tolist()
    node_ids += [above.id for above in opened[outside:] if above.flags & NODE]
    stored = access.nodes().filter(document=content.document).order_by()
    nodes = {
        element: (level, label)
        for some in batches(node_ids)
        for element, level, label in stored.filter(element__in=some).values_list(
            "element", "level", "label"
        )
    }
    elements = list(root.iter(etree.Element))[outside:]
    every_id = [above.id for above in opened[outside:]] + ids.tolist()
    for element, element_id in zip(elements, every_id, strict=True):
        element.set(f"{NAMESPACE}id", str(element_id))
        if element_id in nodes:
            element.set(f"{NAMESPACE}level", str(nodes[element_id][0]))
            element.set(f"{NAMESPACE}label", nodes[element_id][1])
    for element, above in zip(elements, opened[outside:], strict=False):
        element.set(f"{NAMESPACE}earlier", "")
        if above.flags & NODE and len(ids) and content.document.element_count <= _COUNTED_ELEMENTS:
            element.set(f"{NAMESPACE}earlier", _counts(content, above.id, ids.item(0)))
    return root


def _counts(content: Content, start: int, stop: int) -> str:
    """Such as ` l=120 lg=30 `: the elements from one to another, by name."""
    skeleton = content.skeleton
    counts = np.bincount(skeleton.name[skeleton.find(0, start) : skeleton.find(0, stop)]).tolist()
    pairs = zip(skeleton.names, counts, strict=False)
    return "".join(f" {name}={count}" for name, count in pairs if count) + " "
