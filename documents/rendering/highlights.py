"""Marks the words that a search found in the reader's HTML, across inline tags."""

import re
from collections.abc import Iterator, Sequence

from lxml import etree

from core.analysis.words import SYLLABIC

_SPACED_LETTER = f"[^\\W_{SYLLABIC}]"
_INLINE = frozenset(
    ["a", "b", "i", "u", "s", "em", "strong", "span", "small", "code", "sub", "sup"]
)

# An element, and whether the text is its tail.
Slot = tuple[etree._Element, bool]


def mark_words(scope: etree._Element, words: Sequence[str]) -> None:
    wanted = sorted({word for word in words if word.strip()}, key=len, reverse=True)
    if not wanted:
        return
    slots, text, edges = [], "", {0}
    for element, is_tail in _slots(scope):
        text += "" if element.tag in _INLINE else "\n"
        slots.append((element, is_tail, len(text)))
        edges.add(len(text))
        text += (element.tail if is_tail else element.text) or ""
    choices = "|".join(r"\s*".join(map(re.escape, word.split())) for word in wanted)
    inside_word = re.compile(f"(?<={_SPACED_LETTER})(?={_SPACED_LETTER})")
    spans = [
        found.span()
        for found in re.finditer(choices, text)
        if all(at in edges or not inside_word.match(text, at) for at in found.span())
    ]
    for element, is_tail, start in slots if spans else ():
        _wrap(element, is_tail, [(low - start, high - start) for low, high in spans])


def _slots(scope: etree._Element) -> Iterator[Slot]:
    for event, element in etree.iterwalk(scope, ("start", "end")):
        if event == "start" or element is not scope:
            yield element, event == "end"


def _wrap(element: etree._Element, is_tail: bool, spans: list[tuple[int, int]]) -> None:
    text = (element.tail if is_tail else element.text) or ""
    for low, high in reversed(spans):
        low, high = max(low, 0), min(high, len(text))
        if low < high:
            mark = etree.Element("mark")
            mark.text, text, after = text[low:high], text[:low], text[high:]
            if is_tail:
                element.tail = text
                parent = element.getparent()
                parent.insert(parent.index(element) + 1, mark)
            else:
                element.text = text
                element.insert(0, mark)
            mark.tail = after
