"""Finds the words that a hyphen breaks from one line of verse to the next."""

import re
from typing import NamedTuple

from core.arrays import Ints
from documents.storage.flags import NODE, RESTRICTED
from documents.storage.markup import EMPTY
from documents.text.events import Events
from documents.text.items import LETTER, Choice, Item, Seam, Span
from documents.text.joins import HYPHENS, SOFT_HYPHENS

_SIGN = f"[{HYPHENS}{SOFT_HYPHENS}]"
_BEFORE_END_TAG = re.compile(rf"{_SIGN}\s*(?=</)")
# The first is for a text in reverse. Digits are not joined: 1914-18 is two numbers.
_HEAD, _TAIL = (re.compile(rf"\s*{sign}(?!\d)({LETTER}+)") for sign in (_SIGN, ""))


class BrokenWord(NamedTuple):
    """Both halves belong to the first line, which is then the hit."""

    head: Span
    tail: Span
    events: tuple[int, int]  # Those whose texts hold the halves.
    next_line: int


def broken_words(events: Events, flags: Ints, cuts: Ints) -> list[BrokenWord]:
    markup, seam = events.markup, events.seam
    if Seam.LINE not in seam:
        return []
    words = []
    for found in _BEFORE_END_TAG.finditer(markup.xml):
        close = int(markup.event_start.searchsorted(found.end()))
        line, following = markup.event_element.item(close), _past_empty(events, close) + 1
        if markup.event_start[close] != found.end() or seam[markup.open_event[line]] != Seam.LINE:
            continue
        if following == len(seam) or seam[following] != Seam.LINE:
            continue
        # One line may be hidden from a reader of the other.
        next_line = markup.event_element.item(following)
        if (flags[line] | flags[next_line]) & (NODE | RESTRICTED):
            continue
        last, first = close - 1, _past_empty(events, following)
        head, tail = _HEAD.match(markup.texts[last][::-1]), _TAIL.match(markup.texts[first])
        if not (head and tail) or markup.texts[following - 1].strip():
            continue
        if head.end() == len(markup.texts[last]) and seam[last] <= Seam.FUSE:
            continue  # The word began in another element.
        start, resumes = found.end() - head.end(), markup.event_end.item(first) + tail.start(1)
        if cuts.searchsorted(start) == cuts.searchsorted(resumes):
            halves = Span(head[1][::-1], line, start, start), Span(tail[1], line, resumes, resumes)
            words.append(BrokenWord(*halves, (last, first), next_line))
    return sorted(words, key=lambda word: word.events)


def _past_empty(events: Events, at: int) -> int:
    """The last of the page breaks and the like that follow an event with no text between."""
    kind, texts = events.markup.kind, events.markup.texts
    while at + 1 < len(kind) and kind[at + 1] == EMPTY and not texts[at].strip():
        if Seam.BLOCK <= events.seam[at + 1] < Seam.LINE_END:
            break
        at += 1
    return at


def with_whole_words(items: list[Item], words: list[BrokenWord]) -> list[Item]:
    """Each word is another reading of its first half. A span ends with its second."""
    for head, tail, _events, _next_line in words:
        changed: list[Item] = []
        for item in items:
            if isinstance(item, Span) and item.start <= head.start < item.stop:
                at = head.start - item.start
                changed += [item.until(at), Choice([[item.since(at)], [head, Seam.FUSE, tail]])]
            elif isinstance(item, Span) and item.start < tail.stop < item.stop:
                at = tail.stop - item.start
                changed += [item.until(at), item.since(at)]
            else:
                changed.append(item)
        items = changed
    return items


def jumps_past_halves(spans: list[Span], words: list[BrokenWord]) -> list[tuple[int, int]]:
    """From each whole word to the place after its second half."""
    places = {(span.owner, span.stop): at for at, span in enumerate(spans, 1) if span.text}
    pairs = (
        (places.get((tail.owner, tail.stop)), places.get((next_line, tail.stop)))
        for _head, tail, _events, next_line in words
    )
    return [(source, target) for source, target in pairs if source and target]
