"""Where the text may go on other than at the next position.

A *place* is a point between tokens: place p is just before position p. A jump leads from one place
to another: into a reading and back, past an optional part, or from one line to the next.
"""

import numpy as np

from core.arrays import Ints, distinct, joined, marked, offsets, ranges
from core.compiled.kernel import Bytes, Int32s, kernel
from documents.storage.roles import Role, RoleSet, roles_of
from documents.text.items import Seam
from search.index.view import View

# A phrase takes no more jumps than this between two of its words.
MOST_IN_A_ROW = 100

_are_lines = RoleSet(Role.LINE, Role.CHOICE)
_are_passed = RoleSet(Role.APART, Role.ASIDE, Role.MARK, Role.OPTIONAL)


class Jumps:
    def __init__(self, view: View) -> None:
        self.source, self.target = view.text.jump_source, view.text.jump_target
        ends, starts = _between_lines(view)
        if len(ends):
            source, target = np.append(self.source, ends), np.append(self.target, starts)
            order = source.argsort(kind="stable")
            self.source, self.target = source[order], target[order]
        self._before, self._after = _as_bits(self.source - 1), _as_bits(self.target)

    def before(self, positions: Ints) -> Ints:
        """Those that a jump may follow."""
        return _with_bit(positions, self._before)

    def after(self, positions: Ints) -> Ints:
        """Those that may follow a jump."""
        return _with_bit(positions, self._after)

    def beyond(self, places: Ints) -> tuple[Ints, Ints]:
        """Each place that one or more jumps reach, with the index of the place they start at."""
        rows, reached = np.arange(len(places)), []
        for _step in range(MOST_IN_A_ROW):
            low = self.source.searchsorted(places)
            counts = self.source.searchsorted(places, "right") - low
            pairs = distinct(rows.repeat(counts) << 32 | self.target[ranges(low, counts)])
            reached.append(pairs)
            if not len(pairs):
                break
            rows, places = pairs >> 32, pairs.astype(np.int32)
        pairs = joined(reached)
        return pairs >> 32, pairs.astype(np.int32)

    def following(self, positions: Ints) -> tuple[Ints, Ints]:
        """Each position that may come next in some reading, with the index of the one before.

        No word has the position after a passage's last.
        """
        rows, places = self.beyond(positions + 1)
        return np.append(np.arange(len(positions)), rows), np.append(positions + 1, places)


def jumps_of(view: View) -> Jumps:
    return view.derived(Jumps)


def _as_bits(positions: Ints) -> Ints:
    return np.packbits(marked(positions, positions.max(initial=-1) + 1), bitorder="little")


@kernel
def _with_bit(positions: Int32s, bits: Bytes) -> Ints:
    kept, count = np.empty(len(positions), np.int32), 0
    for position in positions:
        if position >> 3 < len(bits) and bits[position >> 3] >> (position & 7) & 1:
            kept[count], count = position, count + 1
    return kept[:count]


def _between_lines(view: View) -> tuple[Ints, Ints]:
    """Neighbouring lines may lie in different partitions, so only a view can link them."""
    text, skeleton = view.text, view.skeleton
    passages = np.flatnonzero(text.passage_seam == Seam.LINE)
    lines = text.piece_owner[text.passage_piece[passages]]
    if not len(lines):
        return lines, lines
    role = roles_of(skeleton.flags)
    kept = np.flatnonzero((lines >= 0) & _are_lines(role[lines]))
    kept = kept[skeleton.parent[lines[kept]].argsort(kind="stable")]
    pairs = np.flatnonzero(np.diff(skeleton.parent[lines[kept]]) == 0)
    one, other = kept[pairs], kept[pairs + 1]
    parent = skeleton.parent[lines[one]].astype(np.int64)
    stops = np.append(text.passage_position[1:] - 1, text.run_start[-1] + text.run_length[-1])
    ends, starts = stops[passages[one]], text.passage_position[passages[other]]

    def total(owners: Ints, places: Ints, sizes: Ints, low: Ints, high: Ints) -> Ints:
        """For each pair, the sizes of what its parent owns between these places."""
        keys = owners.astype(np.int64) << 32 | places
        order = keys.argsort()
        sums, keys = offsets(sizes[order]), keys[order]
        return (
            sums[keys.searchsorted(parent << 32 | high)]
            - sums[keys.searchsorted(parent << 32 | low)]
        )

    # Nothing may be written between the two but asides.
    after, before = skeleton.end[lines[one]], lines[other]
    asides = np.flatnonzero(_are_passed(role))
    sizes = view.token_counts(asides, skeleton.end[asides])
    in_asides = total(skeleton.parent[asides], asides, sizes, after, before)
    is_parent = np.zeros(len(skeleton), dtype=bool)
    is_parent[parent] = True
    runs = np.flatnonzero(is_parent[text.run_owner])
    loose = total(text.run_owner[runs], text.run_start[runs], text.run_length[runs], ends, starts)
    are_neighbours = (view.token_counts(after, before) == in_asides) & (loose == 0)
    return ends[are_neighbours].astype(np.int32), starts[are_neighbours]
