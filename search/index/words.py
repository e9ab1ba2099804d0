"""Finds the words of a window, and the element and passage that each belongs to.

A *passage* is the text between two block boundaries. A phrase cannot leave its passage.
"""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.analysis.words import SYLLABIC, WORD_CHARACTER
from core.arrays import Ints, Mask, common_ancestors, first_of_runs
from documents.storage.flags import BLOCK
from documents.storage.markup import ASIDE, CLOSE, OPEN, Markup, Tag, unescape
from documents.storage.roles import SEPARATORS, STYLES
from search.index.keys import CONTINUED, JOINT
from search.index.word_keys import signs_after

# What an inline tag does to the word that it touches.
JOINS, JOINS_TEXT, PARTS = range(3)
_OTHER, _LETTER, _SYLLABLE = range(3)
_PLANES = 0x33000


def tag_effect(tag: Tag) -> int:
    """`JOINS_TEXT` joins, except that two such elements side by side are two words."""
    name = tag.name.lower()
    if tag.kind == ASIDE or name in STYLES:
        return JOINS
    return PARTS if name in SEPARATORS or tag.kind not in (OPEN, CLOSE) else JOINS_TEXT


@cache
def _character_classes() -> Ints:
    codes = np.arange(_PLANES + 1, dtype="<u4")
    codes[0xD800:0xE000] = codes[-1] = 0
    every = codes.tobytes().decode("utf-32-le")
    classes = np.zeros(len(codes), dtype=np.uint8)
    for pattern, value in ((WORD_CHARACTER, _LETTER), (f"[{SYLLABIC}]", _SYLLABLE)):
        for run in re.finditer(f"{pattern}+", every):
            classes[run.start() : run.end()] = value
    return classes


@dataclass
class Words:
    shown: str  # The text, with a space for every character that is not part of a word.
    start: Ints  # Where each word starts in `shown`, and last where that ends.
    event: Ints  # The event that each word's first character follows.
    owner: Ints  # The smallest element that holds the whole word.
    sign: Ints  # What follows each word, as an index of `keys.SIGNS`.
    boundaries: Ints  # The events that start a passage.
    text: str  # All text, without markup.
    text_offset: Ints  # Where each event stands in `text`.

    def spaced(self, low: int = 0, high: int = -1) -> str:
        """These words, or all, with spaces between them."""
        return self.shown[self.start[low] : self.start[high]].replace(CONTINUED, " " + CONTINUED)


def find_words(markup: Markup, flags: Ints) -> Words:
    # Each event leaves one placeholder, which then becomes a space or stays inside a word.
    flat = unescape("\0" + "\0".join(markup.texts)) + " "
    codes = np.frombuffer(flat.encode("utf-32-le"), dtype="<u4")
    classes = _character_classes().take(codes, mode="clip")
    places = np.flatnonzero(codes == 0)
    text_offset = places - np.arange(len(places))
    is_boundary = (markup.kind != ASIDE) & ((flags[markup.event_element] & BLOCK) > 0)

    # Tags with no text between them act as one.
    groups = np.flatnonzero(first_of_runs(text_offset))
    last = np.append(groups[1:], len(places)) - 1
    before, after = classes[places[groups] - 1], classes[places[last] + 1]
    joins = ~np.logical_or.reduceat(is_boundary | _parts_words(markup), groups)
    in_word = joins & (before == _LETTER) & (after == _LETTER)
    continued = places[last[joins & (before == _SYLLABLE) & (after == _SYLLABLE)]]
    joints = places[np.repeat(in_word, last - groups + 1)]
    joining = places[np.repeat(joins, last - groups + 1)]

    is_word = classes > _OTHER
    is_word[joints] = True
    shown = np.where(is_word, codes, np.uint32(32))
    shown[joints], shown[continued] = ord(JOINT), ord(CONTINUED)
    spaced = shown.astype("<u4", copy=False).tobytes().decode("utf-32-le")

    edges = np.flatnonzero(is_word[1:] != is_word[:-1])
    starts = edges[0::2] + 1
    event = np.repeat(
        np.arange(len(places)), np.diff(starts.searchsorted(places), append=len(starts))
    )
    owner = markup.text_owner[event]
    if len(joints):
        # The word may dip into any element on its way, so each joint has a say.
        word_of = starts.searchsorted(joints) - 1
        next_owner = markup.text_owner[places.searchsorted(joints)]
        _widen(owner, word_of, next_owner, markup)
    text = flat[:-1].replace("\0", "")
    starts = np.append(starts, len(spaced))
    sign = signs_after(codes, edges[1::2] + 1, joining)
    return Words(spaced, starts, event, owner, sign, np.flatnonzero(is_boundary), text, text_offset)


def _widen(owner: Ints, word_of: Ints, others: Ints, markup: Markup) -> None:
    """Lifts each word's owner to the common ancestor of all its `others`."""
    # Of several ancestors of one element, the highest has the least ordinal.
    np.minimum.at(
        owner, word_of, common_ancestors(owner[word_of], others, markup.parent, markup.end)
    )


def _parts_words(markup: Markup) -> Mask:
    effect = np.array([tag_effect(tag) for tag in markup.tags], dtype=np.int8)[markup.event_tag]
    parts = effect == PARTS
    is_loose = effect == JOINS_TEXT
    ends_one = is_loose[:-1] & (markup.kind[:-1] == CLOSE) & (markup.text_length[:-1] == 0)
    parts[:-1] |= ends_one & is_loose[1:] & (markup.kind[1:] == OPEN)
    return parts
