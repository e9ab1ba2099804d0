"""Which stretch of a node one page of the reader shows, and where the pages beside it start."""

from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core.errors import NotFoundError
from documents.access.content import Content, Span
from documents.access.rules import Access
from documents.rendering.excerpts import Excerpt, excerpts
from documents.storage.flags import NODE
from documents.storage.partition_rows import Place, positions_before

# Parameters of the reader: `start`, a partition's position, or `first`, an element.
Turn = dict[str, Any] | None


class Page(NamedTuple):
    excerpt: Excerpt
    start: Place
    previous: Turn
    next: Turn


def text_page(content: Content, access: Access, span: Span, size: int, start: int) -> Page:
    """Whole partitions, of about `size` characters."""
    excerpt = next(excerpts(content, access, span, size, start), None)
    if excerpt is None:
        raise _gone()
    earlier = _earlier_start(content, span, excerpt.position, size)
    return Page(
        excerpt,
        span.start if earlier is None else content.span(excerpt.first).start,
        {"start": earlier} if earlier else None,
        {"start": excerpt.next_position} if excerpt.next_position else None,
    )


def start_for(content: Content, span: Span, size: int, element: int) -> int:
    """The span's own beginning, if the element is on its first page."""
    position, total = content.span(element).start.stored.position, 0
    for stretch in content.stretches(span):
        total += len(stretch.xml)
        if total > size or stretch.position >= position:
            break
    return position if total > size else 0


def list_page(
    content: Content, access: Access, span: Span, size: int, rows: int, first: int | None
) -> Page:
    """At most `rows` nodes, so that a list of any length opens in the same time."""
    start = span.start if first is None else content.span(first).start
    if not _order(span.start) <= _order(start) < _order(span.stop):
        raise _gone()
    following = _following_row(content, Span(start, span.stop), size, rows)
    window = Span(start, content.span(following).start if following else span.stop)
    excerpt = next(excerpts(content, access, window, size, within=span))
    later: Turn = {"first": following} if following else None
    if excerpt.next_position:
        later = {"first": first_element(content, window, excerpt.next_position)}
    is_first = _order(start) == _order(span.start)
    earlier = None if is_first else {"first": _earlier_row(content, span, excerpt.first, rows)}
    return Page(excerpt, start, earlier, later)


def first_element(content: Content, span: Span, position: int) -> int | None:
    """Of the span, at or after a partition."""
    stretches = content.stretches(span, position)
    return next((stretch.ids.item(0) for stretch in stretches if len(stretch.ids)), None)


def _gone() -> NotFoundError:
    return NotFoundError(_("This part of the document no longer exists."))


def _order(place: Place) -> tuple[int, int]:
    return place.stored.position, place.offset


def _following_row(content: Content, span: Span, size: int, rows: int) -> int | None:
    for stretch in content.stretches(span):
        nodes = stretch.ids[(stretch.flags & NODE) > 0]
        if len(nodes) > rows:
            return nodes.item(rows)
        rows, size = rows - len(nodes), size - len(stretch.xml)
        if size < -len(stretch.xml):  # The page is full of text before it is full of rows.
            break
    return None


def _earlier_row(content: Content, span: Span, first: int, rows: int) -> int | None:
    """None for the node's own first page."""
    skeleton = content.skeleton
    ends = [skeleton.find(0, one) for one in (first_element(content, span, 0) or 0, first)]
    low, high = skeleton.nodes.searchsorted(np.array(ends)).tolist()
    return skeleton.ids.item(skeleton.nodes[high - rows]) if high - rows > low else None


def _earlier_start(content: Content, span: Span, position: int, size: int) -> int | None:
    """Where the page before starts: the nearest earlier partitions that show anything."""
    first = span.start.stored.position
    total, start = 0, None
    for earlier in positions_before(content.document.pk, first, position):
        stretch = next(content.stretches(span, earlier))
        if stretch.position == earlier:
            total += len(stretch.xml)
            if start and total > size:
                break
            start = earlier
    return start
