"""The source's own id for a hit. Mostly it is that of the hit's outline node, and costs nothing."""

from bisect import bisect_right
from collections.abc import Iterable

from documents.profiles.anchors import anchor_in
from documents.storage.flags import ANCHORED
from documents.storage.markup import read_tag
from documents.storage.partition import find_start_tag
from documents.storage.partition_rows import find_element
from documents.storage.skeleton import Skeleton
from search.storage.hits import HitRows, NodeRow


def hit_anchor(
    skeleton: Skeleton,
    ordinal: int,
    document: int,
    node: NodeRow | None,
    rows: HitRows,
    partitions: Iterable[int],
) -> str:
    """`node` is the hit's outline node, and `partitions` are those of its snippet."""
    source = rows.sources[document]
    # A node's anchor may be that of an element above it, which a grant of subtrees hides.
    floor = _ordinal_of(skeleton, node.element, ordinal) if node and source.shows_root else -1
    while ordinal > floor:
        if skeleton.flags.item(ordinal) & ANCHORED:
            tag = _start_tag(document, skeleton.ids.item(ordinal), rows, partitions)
            return anchor_in(read_tag(tag), source.anchor_names)
        ordinal = skeleton.parent.item(ordinal)
    return node.anchor if node and floor >= 0 else ""


def _ordinal_of(skeleton: Skeleton, element: int, inside: int) -> int:
    at = bisect_right(skeleton.nodes.data, inside) - 1
    while skeleton.ids.item(skeleton.nodes.item(at)) != element:
        at = skeleton.node_parent.item(at)
    return skeleton.nodes.item(at)


def _start_tag(document: int, element: int, rows: HitRows, at_hand: Iterable[int]) -> str:
    for key in at_hand:
        if tag := find_start_tag(rows.arrays[key], rows.texts[key], element):
            return tag
    stored, index = find_element(document, element)
    return stored.partition.start_tag(index)
