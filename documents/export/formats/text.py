"""Plain text, with a line for each passage: the first reading, and after it the asides."""

from collections.abc import Iterator

import numpy as np

from documents.access.content import Stretch
from documents.export.selection import ExportFormat, Selection
from documents.storage.markup import CLOSE, MARKUP, OPEN, Markup, end_tag, read_tag, unescape
from documents.text.display import SHOWN_SEAMS, tidy
from documents.text.items import Seam
from documents.text.spans import read_spans


def write(selection: Selection) -> Iterator[str]:
    for stretch in selection.content.stretches(selection.span):
        yield "".join(f"{line}\n" for line in _lines(stretch) if line)


def _lines(stretch: Stretch) -> Iterator[str]:
    above = np.array([ancestor.flags for ancestor in stretch.open_before], dtype=np.int32)
    xml = _closed("".join(ancestor.start_tag for ancestor in stretch.open_before) + stretch.xml)
    spans = read_spans(Markup(xml), np.append(above, stretch.flags))
    passages: list[list[str]] = []
    line: list[str] = []
    for seam, text in zip(spans.seam.tolist(), spans.texts, strict=True):
        if seam >= Seam.BLOCK:
            line = []
            passages += [line] * (seam < Seam.READING)
        line += [SHOWN_SEAMS.get(seam, ""), text]
    return (tidy(unescape("".join(line))) for line in passages)


def _closed(xml: str) -> str:
    still_open = []
    for tag in MARKUP.findall(xml):
        if (kind := read_tag(tag).kind) == OPEN:
            still_open.append(tag)
        elif kind == CLOSE:
            still_open.pop()
    return xml + "".join(map(end_tag, reversed(still_open)))


FORMAT = ExportFormat(write, "text/plain; charset=utf-8", ".txt")
