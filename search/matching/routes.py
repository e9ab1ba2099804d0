"""Matches the phrases that take a jump. A *route* is a row with the position of each word."""

import numpy as np

from core.arrays import Ints, common_ancestors, first_of_runs
from search.index.jumps import Jumps
from search.index.view import View
from search.matching.occurrences import Occurrences, in_order
from search.matching.phrases import held_by


def phrase_routes(words: list[Ints], jumps: Jumps) -> Ints | None:
    """Takes each word's positions. Few stand beside a jump, so few are followed."""
    found = []
    for last in range(len(words) - 1):  # The word before the first jump.
        if not (len(ends := jumps.before(words[last])) and len(on := jumps.after(words[last + 1]))):
            continue
        for back in range(1, last + 1):
            ends = ends[held_by(words[last - back], ends - back)]
        routes = ends[:, None] + np.arange(-last, 1, dtype=np.int32)
        for at in range(last + 1, len(words)):
            if not len(routes):
                break
            tips = routes[:, -1]
            rows, positions = jumps.beyond(tips + 1) if at == last + 1 else jumps.following(tips)
            fits = held_by(on if at == last + 1 else words[at], positions)
            routes = _one_each(np.column_stack([routes[rows[fits]], positions[fits]]))
        if len(routes):
            found.append(routes)
    return _one_each(np.concatenate(found)) if found else None


def along_routes(view: View, routes: Ints, weight: float) -> Occurrences:
    """The routes are sorted by their first positions."""
    routes = routes[first_of_runs(routes[:, 0])]
    first, last = view.owners(routes[:, 0]), view.owners(routes[:, -1])
    elements = common_ancestors(first, last, view.skeleton.parent, view.skeleton.end)
    lengths = np.full(len(routes), routes.shape[1], dtype=np.int32)
    found = in_order(elements, routes[:, 0], lengths, np.full(len(routes), weight))
    return found._replace(routes=(routes,))


def _one_each(routes: Ints) -> Ints:
    """Sorted, with one route between any two positions: equal readings would double them."""
    ends = routes[:, 0].astype(np.int64) << 32 | routes[:, -1]
    order = ends.argsort(kind="stable")
    return routes[order[first_of_runs(ends[order])]]
