"""Applies a correction that was typed as plain text to an element, and keeps its markup."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate
from xml.sax.saxutils import escape

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from documents.storage.markup import CLOSE, MARKUP, OPEN, read_tag, unescape

_SPACE = re.compile(r"[ \t\r\n]+")
_TOKEN = re.compile(r"\w+ ?|.", re.DOTALL)
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LETTERS_COMPARED = 500

# A stretch of the old text, and what takes its place.
Change = tuple[int, int, str]


def corrected_xml(xml: str, typed: str) -> str:
    """White space counts as one space, and stays as it is wherever nothing else changes."""
    parts = MARKUP.split(xml)
    texts = list(map(unescape, parts[2:-1:2]))
    whole, new = "".join(texts), _SPACE.sub(" ", typed).strip(" ")
    if max(len(_SPACE.sub(" ", whole)), len(new)) > limits.CORRECTION_LENGTH:
        cause = _("At most %d characters are corrected as text. Choose a smaller part.")
        raise LimitError(cause % limits.CORRECTION_LENGTH)
    if _UNWRITABLE.search(new):
        raise InputError(_("The text has a control character, which XML cannot hold."))
    # Where each character of the text as it was shown lies in `whole`.
    start = len(whole) - len(whole.lstrip(" \t\r\n"))
    shown = re.compile(r"[ \t\r\n]+|.", re.DOTALL).finditer(
        whole, start, len(whole.rstrip(" \t\r\n"))
    )
    spans = [found.span() for found in shown]
    if not spans:
        raise InputError(_("This element has no text to correct."))
    old = _SPACE.sub(" ", whole).strip(" ")

    steps = ({OPEN: 1, CLOSE: -1}.get(read_tag(tag).kind, 0) for tag in parts[1::2])
    depths = list(accumulate(steps))
    owners = [number for number, text in enumerate(texts) for _letter in text]
    letters = list(whole)
    added: dict[int, tuple[int, str]] = {}  # By offset: the text node, and what is put in.
    for low, high, text in _changes(old, new):
        if low < high:
            begin, end = spans[low][0], spans[high - 1][1]
            letters[begin:end] = [text] + [""] * (end - begin - 1)
        else:
            at = spans[low][0] if low < len(spans) else spans[-1][1]
            added[at] = _holder(whole, at, text, owners, depths), text
    written: list[list[str]] = [[] for _text in texts]
    for at in range(len(whole) + 1):
        if at in added:
            written[added[at][0]].append(added[at][1])
        if at < len(whole):
            written[owners[at]].append(letters[at])
    for number, text in enumerate(map("".join, written)):
        if text != texts[number]:
            parts[2 + 2 * number] = escape(text, {"\r": "&#13;"})
    return "".join(parts)


def _holder(whole: str, at: int, text: str, owners: list[int], depths: list[int]) -> int:
    """Letters join the word that they touch. Anything else goes outside the nearby markup."""
    before = owners[at - 1] if at else 0
    after = owners[at] if at < len(whole) else len(depths) - 2
    if text[0].isalnum() and whole[at - 1 : at].isalnum():
        return before
    if text[-1].isalnum() and whole[at : at + 1].isalnum():
        return after
    return min(range(before, after + 1), key=depths.__getitem__)


def _changes(old: str, new: str) -> Iterator[Change]:
    """Words are compared first, so that a letter is not paired with one far away."""
    old_words, new_words = _TOKEN.findall(old), _TOKEN.findall(new)
    starts = [0, *accumulate(map(len, old_words))]
    matcher = SequenceMatcher(None, old_words, new_words)
    for kind, low, high, first, last in matcher.get_opcodes():
        if kind != "equal":
            was, now = "".join(old_words[low:high]), "".join(new_words[first:last])
            for begin, end, text in _letter_changes(was, now):
                yield starts[low] + begin, starts[low] + end, text


def _letter_changes(old: str, new: str) -> Iterator[Change]:
    matcher = SequenceMatcher(None, old, new, autojunk=len(new) > _LETTERS_COMPARED)
    for kind, low, high, first, last in matcher.get_opcodes():
        if kind == "replace" and high - low == last - first:
            yield from ((low + at, low + at + 1, new[first + at]) for at in range(high - low))
        elif kind != "equal":
            yield low, high, new[first:last]
