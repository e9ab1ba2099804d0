"""Replaces a stretch of a document's text, and rewrites the partitions that held it."""

from dataclasses import dataclass

import numpy as np
from django.db.models import F

from core import limits
from core.arrays import Ints
from documents.editing.fragments import Fragment, parse_stored
from documents.editing.marks import Marks, mark_window, openings, partial_elements, window_flags
from documents.editing.sites import Site, partitions_between
from documents.fields.extraction import add_fields
from documents.models import Document, ElementRange, FieldSet, Partition, Store
from documents.parsers.faults import too_deep
from documents.profiles.languages import with_node_languages
from documents.profiles.profile import Profile
from documents.storage import window as windows
from documents.storage.flags import BLOCK, NODE
from documents.storage.indexer import indexer
from documents.storage.languages import language_flags, language_of, stated_languages
from documents.storage.markup import Markup
from documents.storage.partition_rows import (
    POSITION_GAP,
    NewPartition,
    Place,
    StoredPartition,
    insert_partitions,
    partition_before,
)
from documents.storage.window import Window


@dataclass
class Side:
    """The window before or after a splice."""

    window: Window
    marks: Marks
    spliced: slice  # The ordinals of the elements that go, or come.


@dataclass
class Splice:
    old: Side
    new: Side
    offset: int  # Where the change starts, in both windows.
    position: int  # Of the first partition.


def splice(
    store: Store,
    document: Document,
    start: Place,
    stop: Place,
    fragment: Fragment,
    whole: Site | None = None,
) -> Splice:
    """`whole` is an element all of whose partitions must be rewritten."""
    profile = Profile.from_json(document.profile)
    first, last = start.stored, stop.stored
    left = start.offset + len(fragment.xml) + len(last.partition.xml) - stop.offset
    # A partition must begin with a block's start tag, and should not be tiny.
    if not start.offset or left < windows.SMALLEST // 2:
        first = partition_before(document.pk, first.position) or first
    while True:
        if whole:
            first = min(first, whole.start.stored, key=lambda stored: stored.position)
            last = max(last, whole.stop.stored, key=lambda stored: stored.position)
        partitions = partitions_between(document.pk, first, last)
        change = _analyse(document, profile, partitions, start, stop, fragment)
        # Each partition of an element repeats its flags, and its children's flags follow them.
        if (unsettled := _settle_flags(profile, change)) is None:
            break
        whole = Site(document.pk, unsettled)
    _write(store, document, profile, partitions, change.new.window)
    document.element_count += len(change.new.window.ids) - len(change.old.window.ids)
    return change


def _analyse(
    document: Document,
    profile: Profile,
    partitions: list[StoredPartition],
    start: Place,
    stop: Place,
    fragment: Fragment,
) -> Splice:
    old = Window.around([stored.partition for stored in partitions])

    def offset_of(place: Place) -> int:
        earlier = (stored for stored in partitions if stored.position < place.stored.position)
        return old.begin + sum(len(stored.partition.xml) for stored in earlier) + place.offset

    begin, end = offset_of(start), offset_of(stop)
    low, high = old.markup.start.searchsorted([begin, end]).tolist()
    markup = Markup(old.markup.xml[:begin] + fragment.xml + old.markup.xml[end:])
    if markup.depth.max() >= limits.NESTING:
        raise too_deep(None)

    def with_middle(values: Ints, middle: Ints) -> Ints:
        return np.concatenate([values[:low], middle.astype(values.dtype), values[high:]])

    new = Window(
        markup,
        with_middle(old.ids, fragment.ids),
        with_middle(old.flags, np.zeros(len(fragment.ids))),
        old.begin,
        old.end + len(fragment.xml) - (end - begin),
    )
    opening = openings(document.pk, partitions[0].partition.context)
    return Splice(
        Side(old, mark_window(profile, opening, old), slice(low, high)),
        Side(new, mark_window(profile, opening, new), slice(low, low + len(fragment.ids))),
        begin,
        partitions[0].position,
    )


def _settle_flags(profile: Profile, change: Splice) -> int | None:
    """Sets the new flags, or returns the outermost element that the window must hold first.

    A window may show too little to judge an element, so a stored flag gives way only where the
    splice changes the judgement.
    """
    old, new = change.old, change.new
    language = language_of(old.window.flags.item(0))  # The root's is the document's.
    before, after = (_judged_flags(profile, side, language) for side in (old, new))
    is_changed = np.ones(len(after), dtype=bool)
    is_changed[: new.spliced.start] = before[: old.spliced.start] != after[: new.spliced.start]
    is_changed[new.spliced.stop :] = before[old.spliced.stop :] != after[new.spliced.stop :]
    partial = partial_elements(new.window)
    is_unsettled = is_changed[partial]
    if profile.node_language:  # A node around the change may state it outside the window.
        markup = new.window.markup
        is_around = (markup.start[partial] < change.offset) & (change.offset < markup.stop[partial])
        is_unsettled |= is_around & (after[partial] & NODE > 0) & (partial > 0)
    for ordinal in partial[is_unsettled]:
        return new.window.ids.item(ordinal)
    new.window.flags[is_changed] = after[is_changed]
    new.window.flags[new.window.markup.start.searchsorted(new.window.begin)] |= BLOCK
    return None


def _judged_flags(profile: Profile, side: Side, language: str) -> Ints:
    markup, flags = side.window.markup, window_flags(profile, side.window, side.marks)
    stated = stated_languages(markup)
    if profile.node_language:
        stated = with_node_languages(profile, parse_stored(markup.xml), markup, stated, flags)
    return flags | language_flags(stated, language)


def _write(
    store: Store, document: Document, profile: Profile, old: list[StoredPartition], window: Window
) -> None:
    partitions = window.cut(window.bounds())
    if profile.fields:
        add_fields(profile, parse_stored(window.markup.xml), window, partitions)
    first_key = store.reserve_keys(len(partitions))
    keys = range(first_key, first_key + len(partitions))
    builder = indexer().new_segment()
    builder.add(window, partitions)
    indexer().add(builder.finish(), [document], keys)
    indexer().retire(document, [stored.key for stored in old])

    for model in (ElementRange, FieldSet):
        model.objects.filter(partition__in=[stored.key for stored in old]).delete()
    position = old[0].position
    stored = Partition.objects.filter(document=document)
    stored.filter(position__range=(position, old[-1].position)).delete()
    later = stored.filter(position__gt=position)
    limit = later.order_by("position").values_list("position", flat=True).first()
    step = POSITION_GAP if limit is None else (limit - position) // len(partitions)
    if not step:
        step = POSITION_GAP
        later.update(position=F("position") + step * len(partitions))
    insert_partitions(
        [
            NewPartition(key, document.pk, position + at * step, partition.pack())
            for at, (key, partition) in enumerate(zip(keys, partitions, strict=True))
        ]
    )
