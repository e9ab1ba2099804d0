"""Marks the words that a search found in the reader's HTML, across inline tags."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from lxml import etree

from core.analysis.words import SYLLABIC

_SPACED_LETTER = f"[^\\W_{SYLLABIC}]"
_INSIDE_WORD = re.compile(f"(?<={_SPACED_LETTER})(?={_SPACED_LETTER})")
_INLINE = frozenset(
    ["a", "b", "i", "u", "s", "em", "strong", "span", "small", "code", "sub", "sup", "ins", "del"]
)
# A word runs on past these. The reading that is not shown is searched by itself.
_PASSED_OVER = frozenset(["generated", "alternative", "page-break"])

# An element, and whether the text is its tail.
Slot = tuple[etree._Element, bool]


def mark_words(page: etree._Element, words: Sequence[str]) -> None:
    """A match that crosses tags is several marks, of which all but the first are `continued`."""
    wanted = sorted({word for word in words if word.strip()}, key=len, reverse=True)
    if not wanted:
        return
    choices = "|".join(r"\s*".join(map(re.escape, word.split())) for word in wanted)
    pattern = re.compile(choices, re.IGNORECASE)
    for scope in [page, *page.xpath(".//*[@class='alternative']")]:
        _mark(scope, pattern)


def _mark(scope: etree._Element, pattern: re.Pattern[str]) -> None:
    slots, parts, length, edges = [], [], 0, {0}
    for element, is_tail in _slots(scope):
        gap = "" if element.tag in _INLINE or _is_passed_over(element) else "\n"
        own = (element.tail if is_tail else element.text) or ""
        slots.append((element, is_tail, length + len(gap), length + len(gap) + len(own)))
        edges.add(length + len(gap))
        parts += [gap, own]
        length += len(gap) + len(own)
    text = "".join(parts)
    spans = [
        found.span()
        for found in pattern.finditer(text)
        if all(at in edges or not _INSIDE_WORD.match(text, at) for at in found.span())
    ]
    starts, stops = [low for low, _high in spans], [high for _low, high in spans]
    for element, is_tail, start, stop in slots:
        if inside := spans[bisect_right(stops, start) : bisect_left(starts, stop)]:
            _wrap(element, is_tail, [(low - start, high - start) for low, high in inside])


def _is_passed_over(element: etree._Element) -> bool:
    return not _PASSED_OVER.isdisjoint(element.get("class", "").split())


def _slots(scope: etree._Element) -> Iterator[Slot]:
    walk = etree.iterwalk(scope, ("start", "end"))
    for event, element in walk:
        if event == "start" and element is not scope and _is_passed_over(element):
            walk.skip_subtree()
        elif event == "start" or element is not scope:
            yield element, event == "end"


def _wrap(element: etree._Element, is_tail: bool, spans: list[tuple[int, int]]) -> None:
    text = (element.tail if is_tail else element.text) or ""
    for start, stop in reversed(spans):
        low, high = max(start, 0), min(stop, len(text))
        if low < high:
            mark = etree.Element("mark", {"class": "continued"} if start < 0 else {})
            mark.text, text, after = text[low:high], text[:low], text[high:]
            if is_tail:
                element.tail = text
                parent = element.getparent()
                parent.insert(parent.index(element) + 1, mark)
            else:
                element.text = text
                element.insert(0, mark)
            mark.tail = after
