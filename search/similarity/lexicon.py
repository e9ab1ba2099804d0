"""Which words each element of a view owns, and which elements own each word.

It is the view's postings turned round, so it holds nothing that the reader may not see.
"""

from collections import defaultdict

import numpy as np

from core.arrays import EMPTY, Ints, distinct, joined, offsets, ranges
from search.index.layout import Source
from search.index.numbering import Numbering
from search.index.postings import WORD_KEYS, read_keys
from search.index.view import View
from search.similarity.words import may_be_part, spell, stems_of

_CODE_BITS = 21
_LAST_CODE = 2**_CODE_BITS - 1
_LOW_HALF = 2**32 - 1


class Lexicon:
    def __init__(self, view: View) -> None:
        numbering = Numbering()
        word, owner = spell(*_tokens(view), numbering)
        self.words, self._numbers = list(numbering), dict(numbering)
        pairs = distinct((owner.astype(np.int64) << 32) | word)
        owner, self._word = (pairs >> 32).astype(np.int32), (pairs & _LOW_HALF).astype(np.int32)
        self._word_start = offsets(np.bincount(owner, minlength=len(view.skeleton)))
        pairs = np.sort((self._word.astype(np.int64) << 32) | owner)
        self._owner = (pairs & _LOW_HALF).astype(np.int32)
        self._owner_start = offsets(np.bincount(self._word, minlength=len(self.words)))
        self._index_trigrams()

    def _index_trigrams(self) -> None:
        codes = _codes("\0".join([*self.words, "", ""]))
        word = np.cumsum(codes[:-2] == 0, dtype=np.int32)
        trigrams = _trigrams(codes)
        order = trigrams.argsort()
        self._trigram, self._trigram_word = trigrams[order], word[order]

    def numbers(self, words: set[str]) -> list[int]:
        """Of those that occur."""
        return [self._numbers[word] for word in words if word in self._numbers]

    def containing(self, parts: list[str]) -> list[list[int]]:
        """For each text, the words that contain it. Its rarest trigram proposes them."""
        long = [part for part in parts if may_be_part(part)]
        if not long:
            return [[] for _part in parts]
        # Two syllables stand for all the trigrams that start with them.
        sizes = np.array([max(len(part), 3) for part in long])
        codes = _codes("".join(part.ljust(3, "\0") for part in long))
        lowest = _trigrams(codes)[ranges(offsets(sizes)[:-1], sizes - 2)]
        highest = lowest + np.where(lowest & _LAST_CODE, 0, _LAST_CODE)
        low, high = self._trigram.searchsorted(lowest), self._trigram.searchsorted(highest, "right")
        order = np.lexsort((high - low, np.repeat(np.arange(len(long)), sizes - 2)))
        rarest, words = order[offsets(sizes - 2)[:-1]], self.words
        found = {
            part: [word for word in self._trigram_word[start:stop].tolist() if part in words[word]]
            for part, start, stop in zip(
                long, low[rarest].tolist(), high[rarest].tolist(), strict=True
            )
        }
        return [found.get(part, []) for part in parts]

    def owners(self, words: Ints) -> Ints:
        """The elements that own any of the words, some more than once."""
        spans = zip(
            self._owner_start[words].tolist(), self._owner_start[words + 1].tolist(), strict=True
        )
        return joined([self._owner[start:stop] for start, stop in spans])

    def words_of(self, elements: Ints) -> tuple[Ints, Ints]:
        """The distinct words of each element in turn, and how many each has."""
        starts = self._word_start[elements]
        counts = self._word_start[elements + 1] - starts
        return self._word[ranges(starts, counts)], counts


def words_by_stem(view: View) -> dict[str, list[int]]:
    found = defaultdict(list)
    for number, word in enumerate(view.derived(Lexicon).words):
        for root in stems_of(word):
            found[root].append(number)
    return dict(found)


def _codes(text: str) -> Ints:
    return np.frombuffer(text.encode("utf-32-le"), dtype="<u4").astype(np.int64)


def _trigrams(codes: Ints) -> Ints:
    return (codes[:-2] << 2 * _CODE_BITS) | (codes[1:-1] << _CODE_BITS) | codes[2:]


def _tokens(view: View) -> tuple[list[str], Ints, Ints]:
    """The word keys; and of each visible token in the order of the text, its key and owner."""
    keys = Numbering()
    entries = np.sort(joined([_entries(source, keys) for source in view.sources]))
    owners = view.owners((entries >> 32).astype(np.int32)) if len(entries) else EMPTY
    return list(keys), entries & _LOW_HALF, owners


def _entries(source: Source, numbering: Numbering) -> Ints:
    """Position and key of each live token, in the two halves of one number."""
    keys, counts, positions = read_keys(source.segment, WORD_KEYS)
    positions = positions.astype(np.int64) + source.positions.at(positions)
    return ((positions << 32) | np.repeat(numbering.of(keys), counts))[positions >= 0]
