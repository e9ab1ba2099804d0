"""Tells the outline what a splice did to it."""

import numpy as np

from documents.editing.marks import mark_from_start, partial_elements
from documents.editing.splice import Side, Splice
from documents.models import Document
from documents.outline.layout import Node
from documents.outline.patch import OutlinePatch
from documents.profiles.profile import Profile
from documents.storage.flags import DUMMY, MARKED, NODE, RANK, RESTRICTED
from documents.storage.marks import NodeMark
from documents.storage.partition_rows import partition_before

_NODE_FLAGS = NODE | DUMMY | RANK | RESTRICTED


def follow_splice(patch: OutlinePatch, document: Document, change: Splice) -> None:
    profile = Profile.from_json(document.profile)
    old, new = change.old, change.new
    gained = np.count_nonzero(new.window.flags & MARKED) - np.count_nonzero(
        old.window.flags & MARKED
    )
    is_restricted = bool(new.window.flags[0] & RESTRICTED)
    document.note_restricted(document.restricted_count + int(gained), is_restricted)
    if not np.array_equal(_flags_around(old), _flags_around(new)):
        patch.give_up()
    elif _structure(old) != _structure(new):
        has_flat_headings = any(rule.rank for rule in profile.rules)
        if (
            has_flat_headings
            or _states_records(old)
            or _states_records(new)
            or (parent := _node_above(change)) is None
        ):
            patch.give_up()
        else:
            removed = [node.element for node in _forest(old) if node.element]
            patch.replace(parent, _node_before(document, change), removed, _forest(new))

    partial = set(new.window.ids[partial_elements(new.window)].tolist())
    for element, mark in new.marks.items():
        before = old.marks.get(element)
        if before and before.kind != mark.kind:
            patch.give_up()
        elif before and _wording(before) != _wording(mark):
            if element in partial:
                mark = mark_from_start(profile, document.pk, element, change.position) or mark
            patch.relabel(element, mark)


def _wording(mark: NodeMark) -> tuple:
    return mark.label, mark.code, mark.anchor, mark.is_abridged


def _flags_around(side: Side) -> np.ndarray:
    flags = np.delete(side.window.flags, side.spliced)
    return np.where(flags & NODE, flags & _NODE_FLAGS, 0)


def _spliced_nodes(side: Side) -> list[int]:
    return (side.spliced.start + np.flatnonzero(side.window.flags[side.spliced] & NODE)).tolist()


def _structure(side: Side) -> list[tuple]:
    window, found = side.window, []
    ordinals = np.array(_spliced_nodes(side), dtype=np.int32)
    sizes = ordinals.searchsorted(window.markup.end[ordinals]).tolist()
    for ordinal, size in zip(ordinals.tolist(), sizes, strict=True):
        element, flags = window.ids.item(ordinal), window.flags.item(ordinal)
        mark = side.marks.get(element)
        # A flat heading reaches as far as its parent does.
        parent = window.ids.item(window.markup.parent[ordinal]) if flags & RANK else 0
        found.append((element, size, flags & _NODE_FLAGS, parent, mark and (mark.nid, mark.etid)))
    return found


def _states_records(side: Side) -> bool:
    return any(
        mark.is_dummy or mark.nid is not None or mark.etid is not None
        for mark in side.marks.values()
        if side.spliced.start <= mark.ordinal < side.spliced.stop
    )


def _forest(side: Side) -> list[Node]:
    tops: list[Node] = []
    trail: list[tuple[int, list[Node]]] = [(len(side.window.ids), tops)]
    for ordinal in _spliced_nodes(side):
        while trail[-1][0] <= ordinal:
            trail.pop()
        element = side.window.ids.item(ordinal)
        node = Node(element=element, is_restricted=bool(side.window.flags[ordinal] & RESTRICTED))
        if mark := side.marks.get(element):
            node.label, node.code, node.anchor, node.is_abridged = _wording(mark)
            node.kind = mark.kind
        trail[-1][1].append(node)
        trail.append((side.window.markup.end.item(ordinal), node.children))
    return tops


def _node_above(change: Splice) -> int | None:
    window = change.old.window
    is_open = (window.markup.start < change.offset) & (window.markup.stop > change.offset)
    above = window.ids[is_open & ((window.flags & NODE) > 0)]
    return above.item(-1) if len(above) else None


def _node_before(document: Document, change: Splice) -> int:
    """The last node that starts before the splice. At worst that is the root."""
    window = change.old.window
    own = slice(window.markup.start.searchsorted(window.begin), change.old.spliced.start)
    ids, flags, position = window.ids[own], window.flags[own], change.position
    while not (flags & NODE).any() and (stored := partition_before(document.pk, position)):
        ids, flags, position = stored.partition.ids, stored.partition.flags, stored.position
    return ids[(flags & NODE) > 0].item(-1)
