"""A document's XML as one reader may see it. All stored XML leaves the store through here."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.cache import cache
from documents.access.mask import visible_elements
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.storage.flags import RANK
from documents.storage.markup import ASIDE, CLOSE, bare_tag, end_tag, with_namespaces
from documents.storage.partition import Ancestor, DecodedPartition
from documents.storage.partition_rows import (
    Place,
    StoredPartition,
    element_places,
    load_skeleton,
    no_such_element,
    read_partitions,
)
from documents.storage.skeleton import Skeleton
from documents.storage.window import Window

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
# A bare element is an ancestor of something visible: its name shows, and nothing else.
HIDDEN, BARE, VISIBLE = range(3)


class Span(NamedTuple):
    start: Place
    stop: Place
    is_one_element: bool = True  # Not so for a heading with the siblings that it owns.


class Stretch(NamedTuple):
    """What is visible of a span within one partition."""

    position: int
    xml: str
    ids: Ints  # Of the elements that start in it.
    flags: Ints
    open_before: list[Ancestor]


class Content:
    def __init__(
        self, document: Document, access: Access, max_level: int | str | None = None
    ) -> None:
        """`max_level`, a number or a kind, hides deeper levels, on top of what the access hides."""
        self.document, collection = document, document.collection_id
        self._rules = access.down_to(max_level, collection).rules(collection)
        self._has_surroundings = access.sees_whole(document)
        self.is_whole = self._has_surroundings and max_level is None

    @cached_property
    def _sight(self) -> tuple[Skeleton, Ints]:
        key = ("sight", self.document.pk, self._rules)
        return cache.latest(key, self.document.generation, self._work_out_sight)

    def _work_out_sight(self) -> tuple[Skeleton, Ints]:
        whole = load_skeleton(self.document)
        visible = visible_elements(whole, [self.document.pk], self._rules)
        restricted = whole.restricted(visible)
        states = np.zeros(self.document.next_element, dtype=np.uint8)
        states[restricted.ids] = BARE
        states[whole.ids[visible]] = VISIBLE
        return restricted, states

    @property
    def skeleton(self) -> Skeleton:
        """The structure without what is hidden. Its cost grows with the document."""
        return load_skeleton(self.document) if self.is_whole else self._sight[0]

    def state(self, element_id: int) -> int:
        if self.is_whole:
            return VISIBLE
        states = self._sight[1]
        return states.item(element_id) if 0 <= element_id < len(states) else HIDDEN

    def span(self, element_id: int | None) -> Span:
        """Of an element; None is the root."""
        if element_id is None:
            element_id = next(read_partitions(self.document.pk, batch=1)).partition.ids.item(0)
        if self.state(element_id) == HIDDEN:
            raise no_such_element()
        return Span(*element_places(self.document.pk, element_id))

    def node_span(self, node: OutlineNode) -> Span:
        span = self.span(node.source_element)
        partition = span.start.stored.partition
        index = partition.start.searchsorted(span.start.offset)
        if not partition.flags[index] & RANK or not partition.depth[index]:
            return span
        skeleton = self.skeleton
        heading = np.array([skeleton.find(0, partition.ids.item(index))])
        siblings = skeleton.children(skeleton.parent[heading[0]])
        last = siblings[siblings < skeleton.extent(heading)[0]][-1]
        return Span(span.start, self.span(skeleton.ids.item(last)).stop, is_one_element=False)

    def document_xml(self) -> Iterator[str]:
        root = self.element_xml(None)
        yield DECLARATION + (self.document.prolog if self._has_surroundings else "")
        yield from root
        yield (self.document.epilog if self._has_surroundings else "") + "\n"

    def element_xml(self, element_id: int | None) -> Iterator[str]:
        return self.span_xml(self.span(element_id))

    def span_xml(self, span: Span) -> Iterator[str]:
        """One element, which declares the namespaces that it inherited."""
        stretches = self.stretches(span)
        first = next(stretches)
        above = [ancestor.start_tag for ancestor in first.open_before]
        opening = "" if span.is_one_element else bare_tag(above[-1])
        yield with_namespaces(opening + first.xml, above)
        yield from (stretch.xml for stretch in stretches)
        if opening:
            yield end_tag(opening)

    def stretches(self, span: Span, from_position: int = 0) -> Iterator[Stretch]:
        first, last = span.start.stored, span.stop.stored
        for stored in self._partitions(first, last, from_position):
            partition = stored.partition
            begin = span.start.offset if stored.position == first.position else 0
            end = span.stop.offset if stored.position == last.position else len(partition.xml)
            own = slice(*partition.start.searchsorted([begin, end]))
            xml, ids, flags = partition.xml[begin:end], partition.ids[own], partition.flags[own]
            above = partition.open_at(begin)
            if not self.is_whole:
                shown = self._sight[1][ids] != HIDDEN
                xml, ids, flags = (
                    self._visible_part(partition, begin, end),
                    ids[shown],
                    flags[shown],
                )
                above = self._visible_ancestors(above)
            if xml:
                yield Stretch(stored.position, xml, ids, flags, above)

    def _partitions(
        self, first: StoredPartition, last: StoredPartition, start: int
    ) -> Iterable[StoredPartition]:
        if start <= first.position:
            yield first
        if last.position > first.position:
            start = max(start, first.position + 1)
            yield from read_partitions(self.document.pk, start, last.position - 1)
            yield last

    def _visible_ancestors(self, ancestors: list[Ancestor]) -> list[Ancestor]:
        return [
            above if state == VISIBLE else above._replace(start_tag=bare_tag(above.start_tag))
            for above in ancestors
            if (state := self.state(above.id)) != HIDDEN
        ]

    def _visible_part(self, partition: DecodedPartition, begin: int, end: int) -> str:
        states = self._sight[1]
        if not states[partition.ids].any() and not any(
            states[above.id] == VISIBLE or (states[above.id] and above.stop)
            for above in partition.context
        ):
            return ""
        window = Window.around([partition])
        markup, state = window.markup, states[window.ids]
        low, high = markup.event_start.searchsorted([window.begin + begin, window.begin + end])
        is_aside = markup.kind == ASIDE
        tag_state = state[np.where(is_aside, markup.text_owner, markup.event_element)]
        tag_state[is_aside & (tag_state == BARE)] = HIDDEN
        shows_text = state[markup.text_owner] == VISIBLE
        parts = []
        for event in (low + np.flatnonzero((tag_state | shows_text)[low:high])).tolist():
            tag = markup.xml[markup.event_start[event] : markup.event_end[event]]
            if tag_state[event] == BARE and markup.kind[event] != CLOSE:
                tag = bare_tag(tag)
            if tag_state[event]:
                parts.append(tag)
            # The text after a span's last tag is outside it.
            if shows_text[event] and markup.event_end[event] < window.begin + end:
                parts.append(markup.texts[event])
        return "".join(parts)
