"""A span as trees for XSLT, a part of bounded size at a time."""

from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from core.arrays import joined
from core.database import batches
from documents.access.content import Content, Span, Stretch
from documents.access.rules import Access
from documents.storage.flags import NODE
from documents.storage.markup import bare_tag, end_tag
from documents.storage.partition import Ancestor

NAMESPACE = "{urn:dodi}"


class Excerpt(NamedTuple):
    root: etree._Element
    position: int  # Of its first partition.
    next_position: int | None


def excerpts(
    content: Content, access: Access, span: Span, size: int, from_position: int = 0
) -> Iterator[Excerpt]:
    """Parts of about `size` characters, each inside its bare ancestors."""
    outside = span.start.stored.partition.open_at(span.start.offset)
    taken: list[Stretch] = []
    for stretch in content.stretches(span, from_position):
        if taken and sum(len(earlier.xml) for earlier in taken) + len(stretch.xml) > size:
            root = _tree(content, access, taken, len(outside), stretch.open_before)
            yield Excerpt(root, taken[0].position, stretch.position)
            taken = []
        taken.append(stretch)
    if taken:
        yield Excerpt(_tree(content, access, taken, len(outside), outside), taken[0].position, None)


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
    return root
