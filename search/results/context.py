"""An occurrence as plain text, with the words on either side of it in its block."""

from collections.abc import Sequence
from typing import NamedTuple

from documents.text.display import tidy
from search.index.view import View
from search.index.xml_text import XmlText
from search.results.marks import Mark
from search.results.wording import Readings, Wording, read_passage

SIDE = 12  # In tokens.


class Context(NamedTuple):
    left: str
    match: str
    right: str


class ContextReader:
    """Keeps the last passage, since the next occurrence is often in it too."""

    def __init__(self, xml: XmlText) -> None:
        self._xml = xml
        self._last: dict[tuple[View, int], Wording] = {}

    def read(self, view: View, marks: Sequence[Mark]) -> Context:
        """Takes the marks of one occurrence. One that runs over lines has a passage for each."""
        readings = Readings(view, marks)
        parts = []
        for index in dict.fromkeys(readings.passages):
            text, spans, positions, _homes = self._wording(view, index, readings)
            shown = [
                at
                for mark in marks
                for position in (mark.position, mark.position + mark.length - 1)
                if position in positions
                for at in [positions.index(position)]
            ]
            if shown:
                first, last = min(shown), max(shown)
                begin = spans[first - SIDE][0] if first > SIDE else 0
                end = spans[last + SIDE][1] if last + SIDE + 1 < len(spans) else len(text)
                start, stop = spans[first][0], spans[last][1]
                parts.append([text[begin:start], text[start:stop], text[stop:end]])
        if not parts:
            return Context("", "", "")
        left, right = parts[0][0], parts[-1][2]
        parts[0][0] = parts[-1][2] = ""
        return Context(tidy(left), tidy(" ".join(map("".join, parts))), tidy(right))

    def _wording(self, view: View, index: int, readings: Readings) -> Wording:
        if swaps := readings.swaps.get(index):
            return read_passage(view.passage(index), swaps, self._xml)
        if (view, index) not in self._last:
            self._last = {(view, index): read_passage(view.passage(index), (), self._xml)}
        return self._last[view, index]
