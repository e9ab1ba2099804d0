"""Chooses the stretches of text that a hit shows."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Int32s, Int64s, kernel
from core.compiled.ordered import seek
from documents.text.items import Seam
from search.index.openings import opening_passages
from search.index.view import View
from search.results.marks import mark_end, mark_group, packed, unpacked
from search.results.wording import Readings, Swap

# All in tokens.
LENGTH = 44
CLUSTER = 20
MOST_CLUSTERS = 3
MOST_PASSAGES = 12


class Excerpt(NamedTuple):
    """Some tokens of one passage."""

    passage: int
    first: int  # Positions; `last` is included and may lie past the passage.
    last: int
    swaps: Sequence[Swap] = ()
    skipped_readings: int = 0  # The passages just before it that are only other readings.


def choose_excerpts(view: View, ordinal: int, marks: Ints) -> list[Excerpt]:
    """A short element whole; of a longer one, the places that show the most query words."""
    if not view.has_readings:
        return _excerpts(view, ordinal, marks)
    readings = Readings(view, unpacked(marks))
    excerpts = [
        excerpt._replace(swaps=readings.swaps.get(excerpt.passage, ()))
        for excerpt in _excerpts(view, ordinal, packed(readings.marks))
    ]
    for at, (before, excerpt) in enumerate(pairwise(excerpts.copy()), 1):
        seams = view.text.passage_seam[before.passage + 1 : excerpt.passage + 1]
        if len(seams) > 1 and seams[:-1].min() >= Seam.READING > seams[-1]:
            excerpts[at] = excerpt._replace(skipped_readings=len(seams) - 1)
    return excerpts


def _excerpts(view: View, ordinal: int, marks: Ints) -> list[Excerpt]:
    if not len(marks):
        return _opening(view, ordinal)
    end, starts = view.skeleton.end.item(ordinal), view.text.passage_position
    if (
        end > ordinal + 1
        and view.tokens_before.item(end) - view.tokens_before.item(ordinal) <= LENGTH
    ):
        opening, positions = _opening(view, ordinal), (marks >> 32).tolist()
        passages = {bisect_right(starts.data, position) - 1 for position in positions}
        if passages <= {one.passage for one in opening} and positions[-1] <= opening[-1].last:
            return opening
    numbers = iter(_around(marks, starts).tolist())
    return list(map(Excerpt, numbers, numbers, numbers))


def _opening(view: View, ordinal: int) -> list[Excerpt]:
    excerpts, room = [], LENGTH
    passages, seams = opening_passages(view, ordinal, MOST_PASSAGES), view.text.passage_seam
    if view.has_readings:
        passages = [one for one in passages if seams.item(one[0]) < Seam.READING] or passages
    for index, first, count in passages:
        if room > 0:
            excerpts.append(Excerpt(index, first, first + min(count, room) - 1))
            room -= count
    return excerpts


@kernel
def _around(marks: Int64s, passage_position: Int32s) -> Ints:
    """Of each excerpt in turn: its passage, and its first and last position."""
    # A cluster is a range of marks that lie close together. It has a bit for each of its groups.
    firsts, passages = np.empty(len(marks) + 1, np.int32), np.empty(len(marks), np.int32)
    groups, count, passage = np.zeros(len(marks), np.int64), 0, len(passage_position) // 2
    for at in range(len(marks)):
        position = marks[at] >> 32
        passage = seek(passage_position, position + 1, passage) - 1
        if (
            not count
            or passage != passages[count - 1]
            or position > (marks[firsts[count - 1]] >> 32) + CLUSTER
        ):
            firsts[count], passages[count], count = at, passage, count + 1
        groups[count - 1] |= 1 << mark_group(marks[at]) % 63
    firsts[count] = len(marks)
    is_chosen = _covering(groups[:count])
    excerpts, size = np.empty(3 * MOST_CLUSTERS, np.int32), 0
    for cluster in range(count):
        if not is_chosen[cluster]:
            continue
        first, last = marks[firsts[cluster]] >> 32, 0
        for mark in marks[firsts[cluster] : firsts[cluster + 1]]:
            last = max(last, mark_end(mark) - 1)
        margin = max((LENGTH // min(count, MOST_CLUSTERS) - (last - first)) // 2, 4)
        before = first - passage_position[passages[cluster]]
        before = before if before < margin + 4 else margin
        first, last = first - before, last + max(2 * margin - before, 2)
        if size and excerpts[size - 3] == passages[cluster] and excerpts[size - 1] + 3 >= first:
            excerpts[size - 1] = max(excerpts[size - 1], last)
        else:
            excerpts[size], excerpts[size + 1], excerpts[size + 2] = passages[cluster], first, last
            size += 3
    return excerpts[:size]


@kernel
def _covering(groups: Int64s) -> Ints:
    """Chooses the clusters that show the most groups that are not yet shown, and then the most."""
    is_chosen, shown = np.zeros(len(groups), np.int32), 0
    for _choice in range(min(len(groups), MOST_CLUSTERS)):
        best, best_worth = 0, -1
        for cluster in range(len(groups)):
            worth, left = 0, groups[cluster]
            while left:
                worth, left = worth + (1 if left & -left & shown else 65), left & (left - 1)
            if worth > best_worth and not is_chosen[cluster]:
                best, best_worth = cluster, worth
        is_chosen[best], shown = 1, shown | groups[best]
    return is_chosen
