"""The text that a hit shows, as escaped HTML with its matches marked."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from html import escape

from core.arrays import Ints
from documents.storage.markup import unescape
from documents.text.display import tidy
from search.index.view import View
from search.index.xml_text import XmlText
from search.results.excerpts import Excerpt
from search.results.marks import Mark, unpacked
from search.results.plain_excerpts import CLOSE, OPEN, plain_excerpt
from search.results.wording import Wording, read_passage

_MARKED = re.compile(f"{OPEN}([^{CLOSE}]*)")


def write_snippet(
    view: View, excerpts: Sequence[Excerpt], marks: Ints, xml: XmlText
) -> tuple[str, list[str]]:
    """The HTML, and the marked words as they are written."""
    parts: list[str] = []
    marked: list[str] = []
    previous, was_cut = None, False
    for excerpt in excerpts:
        if not excerpt.swaps and (plain := plain_excerpt(view, excerpt, marks, xml)):
            text, starts_cut, is_cut = plain
            marked += _MARKED.findall(text)
        elif worded := _worded_excerpt(view, excerpt, unpacked(marks), xml, marked):
            text, starts_cut, is_cut = worded
        else:
            continue
        skips = previous is not None and excerpt.passage - excerpt.skipped_readings > previous + 1
        parts += " … " if starts_cut or was_cut or skips else " ", text
        previous, was_cut = excerpt.passage, is_cut
    html = "".join(parts).replace(OPEN, "<mark>").replace(CLOSE, "</mark>")
    return tidy(html + " …" * was_cut), list(dict.fromkeys(map(_as_written, marked)))


@lru_cache(maxsize=256)
def _as_written(marked: str) -> str:
    return tidy(unescape(marked))


def _worded_excerpt(
    view: View,
    excerpt: Excerpt,
    marks: list[Mark],
    xml: XmlText,
    marked: list[str],
) -> tuple[str, bool, bool] | None:
    """The escaped text, and whether it is cut at its start and at its end. Adds to `marked`."""
    passage = view.passage(excerpt.passage)
    # With a token after it, which tells that the excerpt is cut there.
    wording = read_passage(passage, excerpt.swaps, xml, excerpt.last + 2)
    text, spans = wording.text, wording.spans
    first = bisect_left(wording.homes, excerpt.first)
    last = bisect_right(wording.homes, excerpt.last) - 1
    if first > last:
        return None
    is_cut = last + 1 < len(spans)
    parts: list[str] = []
    begin, end = spans[first][0] if first else 0, spans[last][1] if is_cut else len(text)
    shown = marks if excerpt.swaps else _overlapping(marks, excerpt)
    for low, high, continues in _marked_tokens(shown, wording, first, last + 1):
        start, stop = spans[low][0], spans[high - 1][1]
        gap, words = text[begin:start], text[start:stop]
        if continues:
            parts[-1:] = [gap, words, CLOSE]
        else:
            parts += [gap, OPEN, words, CLOSE]
        marked.append(escape(words, False))
        begin = stop
    return escape("".join([*parts, text[begin:end]]), False), first > 0, is_cut


def _overlapping(marks: Sequence[Mark], excerpt: Excerpt) -> list[Mark]:
    first, last = excerpt.first, excerpt.last
    return [mark for mark in marks if first - mark.length < mark.position <= last]


def _marked_tokens(
    marks: Sequence[Mark], wording: Wording, first: int, stop: int
) -> list[tuple[int, int, bool]]:
    """Ranges of tokens, each with whether it goes on with the phrase before it."""
    found = []
    for mark in marks:
        if mark.position in wording.positions:
            at = wording.positions.index(mark.position)
            found.append((max(at, first), min(at + mark.length, stop), mark.continues))
    merged: list[tuple[int, int, bool]] = []
    for low, high, continues in sorted(one for one in found if one[0] < one[1]):
        if merged and (
            low < merged[-1][1] or wording.spans[low][0] == wording.spans[merged[-1][1] - 1][1]
        ):
            merged[-1] = merged[-1][0], max(merged[-1][1], high), merged[-1][2]
        else:
            merged.append((low, high, continues and bool(merged) and low == merged[-1][1]))
    return merged
