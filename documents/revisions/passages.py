"""All that stored XML says to whoever exports it: text, comments, instructions and attributes."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from core.arrays import Mask
from documents.access.references import IMAGE_ATTRIBUTES
from documents.storage.markup import ASIDE, unescape
from documents.storage.partition_rows import PackedRow
from documents.storage.runs import runs_of
from documents.storage.window import Window

# Scripts without spaces, and Korean with its particles, count by the character.
_CHARACTERS = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"
_WORD = re.compile(f"[{_CHARACTERS}]|[^\\W{_CHARACTERS}]+")
_ADDRESSES = {*IMAGE_ATTRIBUTES, "facs"}


class Passage(NamedTuple):
    text: str
    is_shown: bool
    is_address: bool = False

    @property
    def words(self) -> list[str]:
        """An address is one word, since many share a host or a folder."""
        return [self.text] if self.is_address else _WORD.findall(self.text.casefold())


def read_passages(rows: Iterable[PackedRow], is_shown_by_id: Mask) -> Iterator[Passage]:
    for run in runs_of(rows):
        window = Window.around(run)
        markup, is_shown = window.markup, is_shown_by_id[window.ids]
        shows_text = is_shown[markup.text_owner].tolist()
        for text, shown in zip(markup.texts, shows_text, strict=True):
            if text and not text.isspace():
                yield Passage(unescape(text), shown)
        for event in np.flatnonzero(markup.kind == ASIDE).tolist():
            aside = markup.xml[markup.event_start[event] : markup.event_end[event]]
            yield Passage(aside, shows_text[event])
        yield from _attributes(window, is_shown)


def _attributes(window: Window, is_shown: Mask) -> Iterator[Passage]:
    """Of hidden ones only addresses. The rest are mostly stock values, such as `box`."""
    markup = window.markup
    has_some = np.array([bool(tag.attributes) for tag in markup.tags])[markup.element_tag]
    own = has_some & (markup.start >= window.begin)
    for tag, shown in zip(markup.element_tag[own].tolist(), is_shown[own].tolist(), strict=True):
        for name, value in markup.tags[tag].attributes:
            is_address = name.rpartition(":")[2] in _ADDRESSES
            if value and (shown or is_address):
                yield Passage(unescape(value), shown, is_address)
