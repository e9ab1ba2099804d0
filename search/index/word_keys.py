"""Gives the words of a segment their keys, analysing each distinct word once.

A word's *variety* is all that its keys depend on besides its letters: its language and its sign.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np

from core.analysis.codes import numbered_language
from core.arrays import Ints, among, distinct
from documents.storage.languages import language_numbers
from search.index import keys
from search.index.numbering import number_words

_LANGUAGE_BITS, _VARIETY_BITS = 8, 10


class AnalysedWords(NamedTuple):
    entry: Ints  # Of each word.
    # For each entry: the positions that it takes, and how many keys it has.
    width: Ints
    key_count: Ints
    # For the keys of each entry in turn.
    offset: Ints
    keys: list[str]


def signs_after(codes: Ints, ends: Ints, joining: Ints) -> Ints:
    """For each word, by where it ends among the characters, the index of its sign in `SIGNS`.

    `joining` has the sorted places of the tags that may stand between, as in `CD4<sup>+</sup>`.
    """
    signs = np.zeros(len(ends), dtype=np.uint8)
    places = np.flatnonzero((codes == ord("+")) | (codes == ord("#")))
    if not len(places) or not len(ends):
        return signs
    is_double = codes.take(places + 1, mode="clip") == ord("+")
    sign = np.where(codes[places] == ord("#"), 1, 2 + is_double)
    while (follows_tag := among(places - 1, joining)).any():
        places -= follows_tag
    is_attached = among(places, ends)
    signs[ends.searchsorted(places[is_attached])] = sign[is_attached]
    return signs


def word_varieties(owner_flags: Ints, signs: Ints) -> Ints:
    return language_numbers(owner_flags) | signs.astype(np.int16) << _LANGUAGE_BITS


def analyse_words(spaced: bytes, varieties: Ints) -> AnalysedWords:
    vocabulary, entry = number_words(spaced)
    usual = int(np.bincount(varieties, minlength=1).argmax())
    unusual = np.flatnonzero(varieties != usual)
    pairs = entry[unusual].astype(np.int64) << _VARIETY_BITS | varieties[unusual]
    pairs, place = np.unique(pairs, return_inverse=True)
    entry[unusual] = len(vocabulary) + place
    variety = np.append(np.full(len(vocabulary), usual), pairs % 2**_VARIETY_BITS)
    vocabulary += map(vocabulary.__getitem__, (pairs >> _VARIETY_BITS).tolist())

    meanings = {one: _meaning(one) for one in distinct(variety).tolist()}
    english = [one for one, meaning in meanings.items() if meaning in (("", ""), ("en", ""))]
    is_plain = np.isin(variety, english)
    for test in (str.isascii, str.isalnum):
        is_plain &= np.fromiter(map(test, vocabulary), bool, len(vocabulary))
    plain, others = np.flatnonzero(is_plain), np.flatnonzero(~is_plain)
    texts = keys.english_keys(list(compress(vocabulary, is_plain.tolist())))
    offsets = [0] * len(texts)
    key_count, width = np.ones((2, len(vocabulary)), dtype=np.int32)
    for at, (number, kind) in enumerate(
        zip(others.tolist(), variety[others].tolist(), strict=True), len(plain)
    ):
        found, width[at] = keys.analyse_word(vocabulary[number], *meanings[kind])
        key_count[at] = len(found)
        texts += [key for key, _offset in found]
        offsets += [offset for _key, offset in found]
    renumbered = np.empty(len(vocabulary), dtype=np.int32)
    renumbered[np.append(plain, others)] = np.arange(len(vocabulary))
    offset = np.array(offsets, dtype=np.int32)
    return AnalysedWords(renumbered.take(entry), width, key_count, offset, texts)


def _meaning(variety: int) -> tuple[str, str]:
    sign, language = divmod(variety, 2**_LANGUAGE_BITS)
    return numbered_language(language), keys.SIGNS[sign]
