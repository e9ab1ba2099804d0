"""Finds the words in a window's spans, and the element that each belongs to."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.analysis.words import SYLLABIC, WORD_CHARACTER
from core.arrays import EMPTY, Ints, Mask, common_ancestors, first_of_runs, spread
from documents.storage.markup import Markup, parted
from documents.text.items import Seam
from documents.text.spans import Spans, read_spans
from search.index.keys import CONTINUED, JOINT
from search.index.word_keys import signs_after

_FUSED = "\x05"  # Where a word was broken. Unlike a JOINT, it leaves no trace in the word.
OTHER, LETTER, SYLLABLE = range(3)
_PLANES = 0x33000
_IS_SPACE = np.isin(np.arange(128), [0, *b" \t\r\n"])
_ENDS_CLAUSE = np.isin(np.arange(128), list(b".,;:!?"))


@cache
def character_classes() -> Ints:
    codes = np.arange(_PLANES + 1, dtype="<u4")
    codes[0xD800:0xE000] = codes[-1] = 0
    every = codes.tobytes().decode("utf-32-le")
    classes = np.zeros(len(codes), dtype=np.uint8)
    for pattern, value in ((WORD_CHARACTER, LETTER), (f"[{SYLLABIC}]", SYLLABLE)):
        for run in re.finditer(f"{pattern}+", every):
            classes[run.start() : run.end()] = value
    return classes


@dataclass
class Words:
    spans: Spans
    shown: str  # The text, with a space for every character that is not part of a word.
    start: Ints  # Where each word starts in `shown`, and last where that ends.
    span: Ints  # That of each word's first character.
    owner: Ints  # The smallest element that holds the whole word.
    sign: Ints  # What follows each word, as an index of `keys.SIGNS`.
    is_seam_shown: Mask  # For each span, whether a snippet needs the seam before it.

    def spaced(self, low: int = 0, high: int = -1) -> str:
        """These words, or all, with spaces between them."""
        shown = self.shown[self.start[low] : self.start[high]]
        return shown.replace(CONTINUED, " " + CONTINUED).replace(_FUSED, "")


def find_words(markup: Markup, flags: Ints, cuts: Ints = EMPTY) -> Words:
    spans = read_spans(markup, flags, cuts)
    # Each seam leaves one placeholder, which then becomes a space or stays inside a word.
    flat = markup.parted_text if spans.texts is markup.texts else parted(spans.texts)
    codes = np.frombuffer(flat.encode("utf-32-le"), dtype="<u4")
    classes = character_classes().take(codes, mode="clip")
    places = (codes == 0).nonzero()[0]

    # Seams with no text between them act as one.
    groups = np.flatnonzero(first_of_runs(places - np.arange(len(places))))
    last = np.append(groups[1:], len(places)) - 1
    sizes, left, right = last - groups + 1, places[groups] - 1, places[last] + 1
    before, after = classes[left], classes[right]
    seam = np.maximum.reduceat(spans.seam, groups)
    joins = seam <= Seam.FUSE
    in_word = joins & (before == LETTER) & (after == LETTER)
    goes_on = (joins & (before == SYLLABLE)) | (seam == Seam.CONTINUED_READING)
    continued = places[last[goes_on & (after == SYLLABLE)]]
    joints = places[in_word.repeat(sizes)]

    is_word = classes > OTHER
    is_word[joints] = True
    shown = (codes - 32) * is_word + 32  # Unlike `where`, it has no branch to guess.
    shown[joints], shown[continued] = ord(JOINT), ord(CONTINUED)
    shown[places[(in_word & (seam == Seam.FUSE)).repeat(sizes)]] = ord(_FUSED)
    spaced = shown.astype("<u4", copy=False).tobytes().decode("utf-32-le")

    edges = np.flatnonzero(is_word[1:] != is_word[:-1])
    starts = edges[0::2] + 1
    span = spread(np.arange(len(places)), starts.searchsorted(places), len(starts))
    owner = spans.owner[span]
    if len(joints):
        # The word may dip into any element on its way, so each joint has a say.
        word_of = starts.searchsorted(joints) - 1
        _widen(owner, word_of, spans.owner[places.searchsorted(joints)], markup)
    sign = signs_after(codes, edges[1::2] + 1, places[joins.repeat(sizes)])

    ends, begins = np.minimum(codes[left], 127), np.minimum(codes[right], 127)
    is_close = (after > OTHER) & ((before > OTHER) | _ENDS_CLAUSE[ends])
    is_close |= (seam == Seam.SPACE) & ~(_IS_SPACE[ends] | _IS_SPACE[begins])
    is_shown = (is_close & (seam < Seam.BLOCK)).repeat(sizes) & (spans.seam >= Seam.PART)
    return Words(spans, spaced, np.append(starts, len(spaced)), span, owner, sign, is_shown)


def _widen(owner: Ints, word_of: Ints, others: Ints, markup: Markup) -> None:
    """Lifts each word's owner to the common ancestor of all its `others`."""
    # Of several ancestors of one element, the highest has the least ordinal.
    np.minimum.at(
        owner, word_of, common_ancestors(owner[word_of], others, markup.parent, markup.end)
    )
