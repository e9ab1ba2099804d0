"""The text that a hit shows, as escaped HTML with its matches marked."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import islice
from typing import NamedTuple

import numpy as np

from core.analysis.words import ASCII_WORD
from documents.storage.markup import CLOSE, EMPTY, MARKUP, OPEN, read_tag, unescape
from search.index.keys import TOKEN
from search.index.view import Passage, View
from search.index.words import JOINS_TEXT, PARTS, tag_effect

# All in tokens.
LENGTH = 44
CLUSTER = 20
MOST_CLUSTERS = 3
MOST_PASSAGES = 12

_BREAK = "\x04"  # Parts two words, but shows as a space only between letters.
_BREAK_IN_WORD = re.compile(f"(?:(?<=\\w)|(?<=</mark>)){_BREAK}+(?=\\w|<mark>)")


class Mark(NamedTuple):
    position: int
    length: int
    group: int  # Which word of the query it answers.


@dataclass
class Excerpt:
    """Some tokens of one passage."""

    index: int
    passage: Passage
    first: int  # Positions; `last` is included and may lie past the passage.
    last: int


def choose_excerpts(view: View, ordinal: int, marks: Sequence[Mark]) -> list[Excerpt]:
    """A short element whole; of a longer one, the places that show the most query words."""
    end = view.skeleton.end.item(ordinal)
    is_short = view.tokens_before.item(end) - view.tokens_before.item(ordinal) <= LENGTH
    if not marks or (is_short and end > ordinal + 1):
        opening = _opening(view, ordinal)
        if not marks or (opening and marks[-1].position <= opening[-1].last):
            return opening
    positions = np.array([mark.position for mark in marks], dtype=np.int32)
    passages = (view.text.passage_position.searchsorted(positions, "right") - 1).tolist()
    clusters = _best_clusters(marks, passages)
    excerpts: list[Excerpt] = []
    for low, high in clusters:
        first = marks[low].position
        last = max(mark.position + mark.length - 1 for mark in marks[low:high])
        margin = max((LENGTH // len(clusters) - (last - first)) // 2, 4)
        passage = view.passage(passages[low])
        before = first - passage.position if first - passage.position < margin + 4 else margin
        excerpt = Excerpt(passages[low], passage, first - before, last + 2 * margin - before)
        excerpt.last = max(excerpt.last, last + 2)
        if (
            excerpts
            and excerpts[-1].index == excerpt.index
            and excerpts[-1].last + 3 >= excerpt.first
        ):
            excerpts[-1].last = max(excerpts[-1].last, excerpt.last)
        else:
            excerpts.append(excerpt)
    return excerpts


def _opening(view: View, ordinal: int) -> list[Excerpt]:
    excerpts, room = [], LENGTH
    for index, first, count in view.opening_passages(ordinal, MOST_PASSAGES):
        if room > 0:
            excerpts.append(
                Excerpt(index, view.passage(index), first, first + min(count, room) - 1)
            )
            room -= count
    return excerpts


def _best_clusters(marks: Sequence[Mark], passages: list[int]) -> list[tuple[int, int]]:
    """Ranges of marks that lie close together, chosen so as to cover the query."""
    clusters, low = [], 0
    for at in range(1, len(marks) + 1):
        is_last = at == len(marks)
        if (
            is_last
            or passages[at] != passages[low]
            or marks[at].position > marks[low].position + CLUSTER
        ):
            clusters.append((low, at, {mark.group for mark in marks[low:at]}))
            low = at
    chosen: list[tuple[int, int]] = []
    shown: set[int] = set()
    while clusters and len(chosen) < MOST_CLUSTERS:
        best = max(clusters, key=lambda cluster: (len(cluster[2] - shown), len(cluster[2])))
        clusters.remove(best)
        chosen.append(best[:2])
        shown |= best[2]
    return sorted(chosen)


def passage_text(xml: str) -> str:
    """Without tags, and with the same tokens as the index found in it."""
    if "<" not in xml:
        return unescape(xml)
    parts = MARKUP.split(xml)
    follows_loose_end = False
    for at in range(1, len(parts), 2):
        tag = read_tag(parts[at])
        effect = tag_effect(tag)
        is_loose = effect == JOINS_TEXT
        parts_words = effect == PARTS or (follows_loose_end and is_loose and tag.kind == OPEN)
        follows_loose_end = is_loose and tag.kind == CLOSE and not parts[at + 1]
        parts[at] = (" " if tag.kind == EMPTY else _BREAK) if parts_words else ""
    return unescape("".join(parts))


def write_snippet(
    excerpts: Sequence[Excerpt], marks: Sequence[Mark], partitions: Mapping[int, str]
) -> tuple[str, list[str]]:
    """The HTML, and the marked words as they are written."""
    html: list[str] = []
    marked: dict[str, None] = {}
    previous, was_cut = None, False
    for excerpt in excerpts:
        passage = excerpt.passage
        text = passage_text(partitions[passage.partition][passage.start : passage.stop])
        first, last = excerpt.first - passage.position, excerpt.last - passage.position
        tokens = (ASCII_WORD if text.isascii() else TOKEN).finditer(text)
        spans = [token.span() for token in islice(tokens, first, last + 2)]
        is_cut = len(spans) > last - first + 1
        begin = spans[0][0] if first else 0
        end = spans[-2][1] if is_cut else len(text)
        skips = previous is not None and excerpt.index > previous + 1
        html.append(" … " if first or was_cut or skips else " ")
        for start, stop in _marked_spans(marks, excerpt.first, spans[: last - first + 1]):
            html += [
                escape(text[begin:start], False),
                "<mark>",
                escape(text[start:stop], False),
                "</mark>",
            ]
            marked[_tidy(text[start:stop])] = None
            begin = stop
        html.append(escape(text[begin:end], False))
        previous, was_cut = excerpt.index, is_cut
    return _tidy("".join(html) + " …" * was_cut), list(marked)


def _marked_spans(
    marks: Sequence[Mark], first: int, spans: list[tuple[int, int]]
) -> list[list[int]]:
    merged: list[list[int]] = []
    for position, length, _group in marks:
        low, high = max(position - first, 0), min(position - first + length, len(spans))
        if low < high:
            start, stop = spans[low][0], spans[high - 1][1]
            if merged and start <= merged[-1][1]:
                merged[-1][1] = max(merged[-1][1], stop)
            else:
                merged.append([start, stop])
    return merged


def _tidy(text: str) -> str:
    if _BREAK in text:
        text = _BREAK_IN_WORD.sub(" ", text).replace(_BREAK, "")
    return " ".join(text.split())
