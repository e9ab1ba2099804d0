"""Applies a document's profile to a window, without reading the rest of the document."""

from collections.abc import Sequence

import numpy as np

from core.arrays import Ints
from documents.editing.fragments import Fragment, parse_stored
from documents.profiles.element_flags import element_flags
from documents.profiles.nodes import mark_nodes
from documents.profiles.profile import Profile
from documents.storage.flags import MIXED, NODE
from documents.storage.marks import NodeMark
from documents.storage.markup import end_tag
from documents.storage.partition import Ancestor
from documents.storage.partition_rows import element_places, find_element, read_partitions
from documents.storage.window import Window

# How far into an element its label is looked for, in characters.
LABEL_REACH = 100_000

Marks = dict[int, NodeMark]  # By element id.


def openings(document: int, context: Sequence[Ancestor]) -> Fragment:
    """The ancestors' start tags, each with the children among which its heading would be."""
    texts, ids = [], [np.zeros(0, dtype=np.int32)]
    for depth, above in enumerate(context):
        stored, index = find_element(document, above.id)
        partition = stored.partition
        ends = (partition.flags & NODE) > 0
        if depth + 1 < len(context):
            ends |= partition.ids == context[depth + 1].id
        stop = index + 1 + int(np.append(ends[index + 1 :], True).argmax())
        end = partition.start.item(stop) if stop < len(partition.ids) else len(partition.xml)
        unclosed = reversed(partition.open_at(end)[depth + 1 :])
        texts += [
            partition.xml[partition.start[index] : end],
            *(end_tag(one.start_tag) for one in unclosed),
        ]
        ids.append(partition.ids[index:stop])
    return Fragment("".join(texts), np.concatenate(ids))


def mark_window(profile: Profile, opening: Fragment, window: Window) -> Marks:
    """The nodes among the window's elements. Ordinals are the window's."""
    borrowed = int(window.markup.start.searchsorted(window.begin))
    root = parse_stored(opening.xml + window.markup.xml[window.begin :])
    above = {key: ordinal for ordinal, key in enumerate(window.ids[:borrowed].tolist())}
    ordinals = [above.get(key) for key in opening.ids.tolist()]
    ordinals += range(borrowed, len(window.ids))
    marks = {}
    for mark in mark_nodes(profile, root):
        if (ordinal := ordinals[mark.ordinal]) is not None:
            mark.ordinal = ordinal
            mark.heading = [own for at in mark.heading if (own := ordinals[at]) is not None]
            marks[window.ids.item(ordinal)] = mark
    return marks


def partial_elements(window: Window) -> Ints:
    """The ordinals of the elements that reach beyond the window."""
    markup = window.markup
    return np.flatnonzero((markup.start < window.begin) | (markup.stop > window.end))


def window_flags(profile: Profile, window: Window, marks: Marks) -> Ints:
    partial = partial_elements(window)
    mixed = partial[(window.flags[partial] & MIXED) > 0]
    return element_flags(profile, window.markup, list(marks.values()), mixed)


def mark_from_start(
    profile: Profile, document: int, element: int, position: int
) -> NodeMark | None:
    """A large element's mark, if the partition at `position` is within reach of its label."""
    start, stop = element_places(document, element)
    partitions, length = [], 0
    for stored in read_partitions(document, start.stored.position, stop.stored.position, batch=4):
        partitions.append(stored.partition)
        length += len(stored.partition.xml)
        if length >= LABEL_REACH:
            break
    if stored.position < position:
        return None
    opening = openings(document, partitions[0].context)
    return mark_window(profile, opening, Window.around(partitions)).get(element)
