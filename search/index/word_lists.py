"""The written words of a segment, for wildcards and near spellings to choose from.

A list also has words that are hidden or deleted. Only a view may say which of them occur.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from core.analysis.registry import analysers_for
from core.arrays import Ints, distinct, joined, offsets, ranges
from core.cache import cache
from core.packing import unpack_arrays
from search.index.keys import WORD, written_word
from search.index.layout import Source
from search.index.postings import KeyRange, SegmentFile
from search.index.view import View
from search.storage.blocks import block_keys, read_blocks
from search.storage.segment import unpack_keys


@dataclass
class WordList:
    """An entry for each key of some consecutive blocks. Keys of other kinds have no word."""

    text: str  # A line for each entry, after a first, empty one.
    line_start: Ints
    first_block: int
    block_start: Ints

    def at(self, entries: Ints) -> list[str]:
        spans = zip(self.line_start[entries], self.line_start[entries + 1], strict=True)
        return [self.text[start + 1 : stop] for start, stop in spans]

    def matching(self, pattern: str) -> Ints:
        """`*` stands for any letters, and `?` for one."""
        first, *rest = (re.escape(part).replace(r"\?", ".") for part in pattern.split("*"))
        # Each inner part is taken at its first place, so that nothing is tried twice.
        tail = "".join(f"(?>.*?{part})" for part in rest[:-1]) + f".*{rest[-1]}" if rest else ""
        found = re.finditer(f"\n{first}{tail}(?=\n)", self.text)
        return self.line_start.searchsorted([one.start() for one in found])

    def near(self, word: str, edits: int) -> Ints:
        words = self.text.split("\n")[1:-1]
        found = process.extract(word, words, scorer=OSA.distance, score_cutoff=edits, limit=None)
        return np.array(sorted(entry for other, _edits, entry in found if other), dtype=np.int64)

    def positions(self, entries: Ints) -> Ints:
        """Where they occur in the segment, in no order."""
        block = self.block_start.searchsorted(entries, "right") - 1
        found = []
        for key, _keys, content in read_blocks((distinct(block) + self.first_block).tolist()):
            low, high = block.searchsorted([key - self.first_block, key - self.first_block + 1])
            chosen = entries[low:high] - self.block_start[key - self.first_block]
            arrays = unpack_arrays(content)[1]
            counts = arrays["counts"].astype(np.int32)
            starts, counts = offsets(counts)[chosen], counts[chosen]
            sums = np.append(0, np.cumsum(arrays["steps"], dtype=np.int64))
            found.append(sums[ranges(starts, counts) + 1] - sums[starts].repeat(counts))
        return joined(found).astype(np.int32)


def word_lists(view: View, initial: str = "") -> Iterator[tuple[Source, WordList]]:
    """For each segment, at least the words that start with this character."""
    if initial and not all(a.keeps_initial for a in analysers_for(initial, view.languages)):
        initial = ""
    keys = KeyRange.starting(WORD + initial)
    for source in view.sources:
        read = partial(_read, source.segment, keys)
        yield source, cache.get(("words", source.segment.id, initial), read)


def _read(segment: SegmentFile, keys: KeyRange) -> WordList:
    blocks = segment.blocks_of(keys)
    listed = list(map(unpack_keys, block_keys(blocks)))
    words = [written_word(key) if key[0] == WORD else "" for some in listed for key in some]
    line_start = offsets(np.fromiter(map(len, words), np.int32, len(words)) + 1)
    block_start = offsets([len(some) for some in listed])
    return WordList("\n".join(["", *words, ""]), line_start, blocks.start, block_start)
