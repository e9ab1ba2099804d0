"""Where an element stands in the stored text, and what lies on either side of it."""

import re
from typing import NamedTuple

import numpy as np

from documents.editing.fragments import Fragment, Scope, scope_of
from documents.storage.markup import end_tag
from documents.storage.partition import Ancestor
from documents.storage.partition_rows import (
    Place,
    StoredPartition,
    element_places,
    partition_before,
    read_partitions,
)

_UP_TO_A_TAG = re.compile(r"(?:[^<]+|<!--.*?-->|<\?.*?\?>)*+", re.DOTALL)


class Gap(NamedTuple):
    """The text and comments between two tags, which are always in one partition."""

    start: Place
    text: str
    sibling: int | None  # On the far side; None at the parent's tag.


def shifted(place: Place, characters: int) -> Place:
    return place._replace(offset=place.offset + characters)


class Site:
    """Valid until the document's next splice."""

    def __init__(self, document: int, element: int) -> None:
        self.document, self.element = document, element
        self.start, self.stop = element_places(document, element)
        partition = self.start.stored.partition
        *above, own = partition.open_at(self.start.offset + 1)
        self.ancestors: list[Ancestor] = above
        self.start_tag = own.start_tag
        self.is_empty = self.start_tag.endswith("/>")

    @property
    def parent(self) -> int | None:
        return self.ancestors[-1].id if self.ancestors else None

    @property
    def depth(self) -> int:
        return len(self.ancestors)

    @property
    def scope(self) -> Scope:
        """The namespaces that it inherits."""
        return scope_of([above.start_tag for above in self.ancestors])

    @property
    def inner_scope(self) -> Scope:
        return scope_of([*(above.start_tag for above in self.ancestors), self.start_tag])

    @property
    def content_start(self) -> Place:
        return shifted(self.start, len(self.start_tag))

    @property
    def content_stop(self) -> Place:
        return shifted(self.stop, -len(end_tag(self.start_tag)))

    @property
    def leading_text(self) -> str:
        """As stored, so still escaped."""
        if self.is_empty:
            return ""
        stored, offset = self.content_start
        return stored.partition.xml[offset:].partition("<")[0]

    def fragment(self) -> Fragment:
        texts, ids = [], []
        for stored in partitions_between(self.document, self.start.stored, self.stop.stored):
            partition = stored.partition
            begin = self.start.offset if stored.key == self.start.stored.key else 0
            end = self.stop.offset if stored.key == self.stop.stored.key else len(partition.xml)
            texts.append(partition.xml[begin:end])
            ids.append(partition.ids[slice(*partition.start.searchsorted([begin, end]))])
        return Fragment("".join(texts), np.concatenate(ids))


def partitions_between(
    document: int, first: StoredPartition, last: StoredPartition
) -> list[StoredPartition]:
    if first.key == last.key:
        return [first]
    return [first, *read_partitions(document, first.position + 1, last.position - 1), last]


def gap_before(document: int, place: Place) -> Gap:
    stored, offset = place
    if not offset and (earlier := partition_before(document, stored.position)):
        stored, offset = earlier, len(earlier.partition.xml)
    partition = stored.partition
    last = int(partition.start.searchsorted(offset)) - 1
    ends: list[tuple[int, int | None]] = [(above.stop, above.id) for above in partition.context]
    ends += zip(
        partition.stop[: last + 1].tolist(), partition.ids[: last + 1].tolist(), strict=True
    )
    ends.append((partition.start.item(last) + len(partition.start_tag(last)), None))
    begin, sibling = max((end for end in ends if end[0] <= offset), key=lambda end: end[0])
    return Gap(Place(stored, begin), partition.xml[begin:offset], sibling)


def gap_after(document: int, place: Place) -> Gap:
    partition = place.stored.partition
    text = _UP_TO_A_TAG.match(partition.xml, place.offset)[0]  # type: ignore[index]
    end = place.offset + len(text)
    if end == len(partition.xml):
        following = next(read_partitions(document, place.stored.position + 1, batch=1))
        return Gap(place, text, following.partition.ids.item(0))
    if partition.xml.startswith("</", end):
        return Gap(place, text, None)
    return Gap(place, text, partition.ids.item(partition.start.searchsorted(end)))
