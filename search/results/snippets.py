"""The text that a hit shows, as escaped HTML with its matches marked."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise

from documents.text.display import tidy
from documents.text.items import Seam
from search.index.view import Passage, View
from search.results.marks import Mark
from search.results.wording import Readings, Swap, Wording, Xml, passage_text, read_passage

# All in tokens.
LENGTH = 44
CLUSTER = 20
MOST_CLUSTERS = 3
MOST_PASSAGES = 12
# They stand for the tags of a mark until the text is escaped. XML cannot hold them.
_OPEN, _CLOSE = "\x06", "\x07"


@dataclass
class Excerpt:
    """Some tokens of one passage."""

    index: int
    passage: Passage
    first: int  # Positions; `last` is included and may lie past the passage.
    last: int
    swaps: Sequence[Swap] = ()
    is_whole: bool = False  # Known to be all of its passage.
    skipped_readings: int = 0  # The passages just before it that are only other readings.


def choose_excerpts(view: View, ordinal: int, marks: Sequence[Mark]) -> list[Excerpt]:
    """A short element whole; of a longer one, the places that show the most query words."""
    readings = Readings(view, marks)
    excerpts = _excerpts(view, ordinal, readings.marks, readings.passages)
    for excerpt in excerpts if readings.swaps else ():
        excerpt.swaps = readings.swaps.get(excerpt.index, ())
    for before, excerpt in pairwise(excerpts) if view.has_readings else ():
        seams = view.text.passage_seam[before.index + 1 : excerpt.index + 1]
        if len(seams) > 1 and seams[:-1].min() >= Seam.READING > seams[-1]:
            excerpt.skipped_readings = len(seams) - 1
    return excerpts


def _excerpts(
    view: View, ordinal: int, marks: Sequence[Mark], passages: list[int]
) -> list[Excerpt]:
    end = view.skeleton.end.item(ordinal)
    is_short = view.tokens_before.item(end) - view.tokens_before.item(ordinal) <= LENGTH
    if not marks or (is_short and end > ordinal + 1):
        opening = _opening(view, ordinal)
        if not marks or (
            {excerpt.index for excerpt in opening}.issuperset(passages)
            and marks[-1].position <= opening[-1].last
        ):
            return opening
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
    passages, seams = view.opening_passages(ordinal, MOST_PASSAGES), view.text.passage_seam
    first_readings = [one for one in passages if seams.item(one[0]) < Seam.READING]
    for index, first, count in first_readings or passages:
        if room > 0:
            passage, last = view.passage(index), first + min(count, room) - 1
            is_whole = first == passage.position and last + 1 == view.passage_stop(index)
            excerpts.append(Excerpt(index, passage, first, last, is_whole=is_whole))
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
    if len(clusters) <= MOST_CLUSTERS:
        return [cluster[:2] for cluster in clusters]
    chosen: list[tuple[int, int]] = []
    shown: set[int] = set()
    while len(chosen) < MOST_CLUSTERS:
        best = max(clusters, key=lambda cluster: (len(cluster[2] - shown), len(cluster[2])))
        clusters.remove(best)
        chosen.append(best[:2])
        shown |= best[2]
    return sorted(chosen)


def write_snippet(
    excerpts: Sequence[Excerpt], marks: Sequence[Mark], partitions: Mapping[int, Xml]
) -> tuple[str, list[str]]:
    """The HTML, and the marked words as they are written."""
    parts: list[str] = []
    marked: dict[str, None] = {}
    previous, was_cut = None, False
    for excerpt in excerpts:
        shown = marks if excerpt.swaps else _overlapping(marks, excerpt)
        skips = previous is not None and excerpt.index - excerpt.skipped_readings > previous + 1
        if excerpt.is_whole and not (shown or excerpt.swaps):
            parts += [" … " if was_cut or skips else " ", passage_text(excerpt.passage, partitions)]
            previous, was_cut = excerpt.index, False
            continue
        # With a token on either side, which tells that the excerpt is cut there.
        lowest = min(excerpt.first, shown[0].position) if shown else excerpt.first
        wanted = range(lowest - 1, excerpt.last + 2)
        wording = read_passage(excerpt.passage, excerpt.swaps, partitions, wanted)
        text, spans = wording.text, wording.spans
        first = bisect_left(wording.homes, excerpt.first)
        last = bisect_right(wording.homes, excerpt.last) - 1
        if first > last:
            continue
        is_cut = last + 1 < len(spans)
        begin, end = spans[first][0] if first else 0, spans[last][1] if is_cut else len(text)
        parts.append(" … " if first or was_cut or skips else " ")
        for low, high, continues in _marked_tokens(shown, wording, first, last + 1):
            start, stop = spans[low][0], spans[high - 1][1]
            gap, words = text[begin:start], text[start:stop]
            if continues:
                parts[-1:] = [gap, words, _CLOSE]
            else:
                parts += [gap, _OPEN, words, _CLOSE]
            marked[words] = None
            begin = stop
        parts.append(text[begin:end])
        previous, was_cut = excerpt.index, is_cut
    html = escape("".join(parts), False).replace(_OPEN, "<mark>").replace(_CLOSE, "</mark>")
    return tidy(html + " …" * was_cut), list(dict.fromkeys(map(tidy, marked)))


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
