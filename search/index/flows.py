"""Distances between words that lie in different lines or readings of one running text."""

import numpy as np

from core.arrays import Ints
from documents.text.items import Seam
from search.index.jumps import jumps_of
from search.index.view import View


class Flows:
    def __init__(self, view: View) -> None:
        self._starts, jumps = view.text.passage_position, jumps_of(view)
        seam, count = view.text.passage_seam, len(self._starts)
        source, target = self.passages(jumps.source), self.passages(jumps.target)
        enters = source < target

        # For each passage: its first line, and how many positions since are of no line.
        self._first, self._skipped = np.arange(count, dtype=np.int32), np.zeros(count, np.int32)
        is_line = enters & (seam[target] == Seam.LINE) & (jumps.target == self._starts[target])
        self._first[target[is_line]] = source[is_line]
        self._skipped[target[is_line]] = (jumps.target - jumps.source)[is_line]
        while (self._first[self._first] != self._first).any():
            self._skipped += self._skipped[self._first]
            self._first = self._first[self._first]

        # For each other reading, the first and last position that it replaces.
        self._fork, self._last = np.full((2, count), -1, dtype=np.int32)
        forks, merges = enters & (seam[target] >= Seam.READING), source > target
        self._fork[target[forks]] = jumps.source[forks]
        self._last[source[merges]] = jumps.target[merges] - 1

    def passages(self, positions: Ints) -> Ints:
        return self._starts.searchsorted(positions, "right") - 1

    def in_first_reading(self, positions: Ints) -> Ints:
        """Each position, or else one of those that its reading replaces."""
        while True:
            passage = self.passages(positions)
            fork, last = self._fork[passage], self._last[passage]
            if not (moves := (fork >= 0) & (last >= fork)).any():
                return positions
            moved = np.minimum(fork + positions - self._starts[passage], last)
            positions = np.where(moves, moved, positions)

    def skipped(self, firsts: Ints, lasts: Ints) -> Ints:
        """The positions between each two that are not of their text, or -1 if they share none."""
        one, other = self.passages(firsts), self.passages(lasts)
        skipped = self._skipped[other] - self._skipped[one]
        return np.where(self._first[one] == self._first[other], skipped, -1)
