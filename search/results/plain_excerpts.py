"""The fast path of a snippet: an excerpt goes from the XML's bytes to marked text in one pass.

It gives up at what `wording` has rules for: syllables, comments and rare references.
"""

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Bytes, Int32s, Int64s, WrittenBytes, kernel
from core.compiled.ordered import seek
from documents.text.display import SHOWN_SEAMS
from search.index.view import View
from search.index.words import LETTER, OTHER, character_classes
from search.index.xml_text import XmlText, byte_offset, character_size, place_of
from search.results.excerpts import Excerpt
from search.results.marks import mark_end

# They stand for the tags of a mark until the text is escaped. XML cannot hold them.
OPEN, CLOSE = "\x06", "\x07"
_OPEN, _CLOSE, _LESS, _GREATER, _AMPERSAND, _AMP = (OPEN + CLOSE + "<>&a").encode()
_ASIDES, _KNOWN = tuple(b"!?"), tuple(b"mt")
_SEAMS = np.array([ord(SHOWN_SEAMS.get(seam, "\0")) for seam in range(256)], dtype=np.uint8)
_GAVE_UP = -1


def plain_excerpt(
    view: View, excerpt: Excerpt, marks: Ints, xml: XmlText
) -> tuple[str, bool, bool] | None:
    """The text, escaped as in XML, and whether it is cut at its start and at its end."""
    text = view.text
    shown, starts_cut, ending = _excerpt(
        *excerpt[:3],
        text.passage_position,
        text.passage_piece,
        text.passage_pieces,
        text.piece_start,
        text.piece_length,
        text.piece_seam,
        text.partition_position,
        text.partition_key,
        *xml,
        marks,
        character_classes(),
    )
    return None if ending == _GAVE_UP else (shown.tobytes().decode(), starts_cut, ending > 0)


@kernel
def _excerpt(
    passage: int,
    first: int,
    last: int,
    passage_position: Int32s,
    passage_piece: Int32s,
    passage_pieces: Int32s,
    piece_start: Int32s,
    piece_length: Int32s,
    piece_seam: Bytes,
    partition_position: Int32s,
    partition_key: Int64s,
    content: Bytes,
    all_strides: Int64s,
    partitions: Int64s,
    first_stride: Int64s,
    marks: Int64s,
    classes: Bytes,
) -> tuple[Ints, bool, int]:
    opening = passage_position[passage]
    partition = partition_key[seek(partition_position, opening + 1, 0) - 1]
    strides = all_strides[first_stride[place_of(partitions, partition)] :]
    pieces = range(passage_piece[passage], passage_piece[passage] + passage_pieces[passage])
    size = 0
    for piece in pieces:
        size += 4 * piece_length[piece] + 1
    text, size = np.empty(size, np.uint8), 0
    for piece in pieces:
        if _SEAMS[piece_seam[piece]]:
            text[size], size = _SEAMS[piece_seam[piece]], size + 1
        low = byte_offset(content, strides, piece_start[piece])
        high = byte_offset(content, strides, piece_start[piece] + piece_length[piece])
        size = _add_without_tags(text, size, content[low:high])
        if size == _GAVE_UP:
            return text[:0], False, _GAVE_UP
    shown, ending = _marked(text[:size], opening, first, last, marks, classes)
    return shown, first > opening, ending


@kernel
def _add_without_tags(text: WrittenBytes, size: int, xml: Bytes) -> int:
    """Of references, it knows `&amp;`, `&lt;` and `&gt;`, by their second letters."""
    is_in_tag = False
    for at in range(len(xml)):
        byte = xml[at]
        if is_in_tag:
            is_in_tag = byte != _GREATER
        elif byte == _LESS:
            is_in_tag = True
            if xml[at + 1] in _ASIDES:
                return _GAVE_UP
        elif byte == _AMPERSAND and xml[at + 2] not in _KNOWN:
            return _GAVE_UP
        else:
            text[size], size = byte, size + 1
    return _GAVE_UP if is_in_tag else size


@kernel
def _pass(text: Bytes, at: int, kind: int, classes: Bytes) -> int:
    """Where the first character from `at` on starts that is not of this class."""
    while at < len(text):
        size, code = character_size(text[at]), text[at] & 0xFF
        if size > 1:
            code &= 0x7F >> size
            for following in range(at + 1, at + size):
                code = code << 6 | text[following] & 0x3F
        elif code == _AMPERSAND:
            size = 5 if text[at + 1] == _AMP else 4
        if classes[min(code, len(classes) - 1)] != kind:
            break
        at += size
    return at


@kernel
def _append(target: WrittenBytes, size: int, text: Bytes, start: int, stop: int) -> int:
    for at in range(start, stop):
        target[size + at - start] = text[at]
    return size + stop - start


@kernel
def _marked(
    text: Bytes, opening: int, first: int, last: int, marks: Int64s, classes: Bytes
) -> tuple[Ints, int]:
    """`opening` is the position of the text's first token."""
    shown, is_open = np.empty(len(text) + 2 * len(marks), np.uint8), False
    size = stop = mark = reach = 0
    for position in range(opening, last + 1):
        gap, start = stop, _pass(text, stop, OTHER, classes)
        if start == len(text) and position > first:
            break
        stop = _pass(text, start, LETTER, classes)
        if stop == start:
            return shown[:0], _GAVE_UP
        if position < first:
            continue
        while mark < len(marks) and marks[mark] >> 32 <= position:
            if marks[mark] & 1:  # It goes on with a phrase after a jump.
                return shown[:0], _GAVE_UP
            if marks[mark] >> 32 >= opening:
                reach = max(reach, min(mark_end(marks[mark]), last + 1))
            mark += 1
        if position > first or position == opening:
            size = _append(shown, size, text, gap, start)
        if reach > position and not is_open:
            shown[size], size, is_open = _OPEN, size + 1, True
        size = _append(shown, size, text, start, stop)
        if is_open and reach == position + 1:
            shown[size], size, is_open = _CLOSE, size + 1, False
    if is_open:
        shown[size], size = _CLOSE, size + 1
    if _pass(text, stop, OTHER, classes) < len(text):
        return shown[:size], 1
    return shown[: _append(shown, size, text, stop, len(text))], 0
