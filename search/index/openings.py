"""Where an element's text begins."""

from bisect import bisect_left

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Int32s, kernel
from core.compiled.ordered import seek
from search.index.view import View

_RUNS_IN_STRIDE = 32


def opening_passages(view: View, ordinal: int, most: int) -> list[tuple[int, int, int]]:
    """The first passages with words of this element: index, first position, token count."""
    text, end = view.text, view.skeleton.end.item(ordinal)
    # Text that follows a child goes back to an earlier owner, so owners are not quite sorted.
    run = bisect_left(view.derived(_highest_owners).data, ordinal) * _RUNS_IN_STRIDE
    runs = text.run_owner, text.run_start, text.run_length
    found = _opening(ordinal, end, run, most, *runs, view.tokens_before, text.passage_position)
    numbers = iter(found.tolist())
    return list(zip(numbers, numbers, numbers, strict=True))


def _highest_owners(view: View) -> Ints:
    """Up to the end of each stride of runs."""
    highest = np.maximum.accumulate(view.text.run_owner)
    return highest[_RUNS_IN_STRIDE - 1 :: _RUNS_IN_STRIDE].copy()


@kernel
def _opening(
    ordinal: int,
    end: int,
    run: int,
    most: int,
    run_owner: Int32s,
    run_start: Int32s,
    run_length: Int32s,
    tokens_before: Int32s,
    passage_position: Int32s,
) -> Ints:
    """`opening_passages` as one flat array. The element owns nothing before `run`."""
    found, size, passage = np.zeros(3 * most, np.int32), 0, -1
    tokens_left, runs_left = tokens_before[end] - tokens_before[ordinal], 20 * most
    while tokens_left > 0 and runs_left and run < len(run_owner):
        if ordinal <= run_owner[run] < end:
            near = passage if size else run * len(passage_position) // len(run_owner)
            passage = seek(passage_position, run_start[run] + 1, near) - 1
            if not size or passage != found[size - 3]:
                if size == len(found):
                    break
                found[size], found[size + 1], size = passage, run_start[run], size + 3
            found[size - 1] += run_length[run]
            tokens_left, runs_left = tokens_left - run_length[run], runs_left - 1
        run += 1
    return found[:size]
