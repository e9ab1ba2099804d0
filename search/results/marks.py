"""The positions to mark for each occurrence."""

from typing import NamedTuple

from search.matching.occurrences import NO_POSITION, Occurrences


class Mark(NamedTuple):
    position: int
    length: int
    group: int  # Which word of the query it answers.
    continues: bool = False  # Whether it is the rest of a phrase, after a jump.


def marks_of(found: Occurrences, chosen: slice, group: int) -> list[Mark]:
    """A phrase that takes jumps has a mark for each stretch, in the order of its words."""
    places = zip(found.positions[chosen].tolist(), found.lengths[chosen].tolist(), strict=True)
    marks = [Mark(at, length, group) for at, length in places if at != NO_POSITION]
    if not found.routes:
        return marks
    return [stretch for mark in marks for stretch in _stretches(mark, found)]


def _stretches(mark: Mark, found: Occurrences) -> list[Mark]:
    for routes in found.routes:
        row = min(int(routes[:, 0].searchsorted(mark.position)), len(routes) - 1)
        if routes.shape[1] == mark.length and routes[row, 0] == mark.position:
            marks = [mark._replace(length=0)]
            for position in routes[row].tolist():
                if position != marks[-1].position + marks[-1].length:
                    marks.append(Mark(position, 0, mark.group, continues=True))
                marks[-1] = marks[-1]._replace(length=marks[-1].length + 1)
            return marks
    return [mark]
