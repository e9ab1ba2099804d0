"""A run of UTF-8, in which strings are slices."""

import numpy as np

from core.arrays import EMPTY, Ints, joined, offsets
from core.processes.allowance import pace
from core.processes.slow_queue import Work

# Small enough for a pass's masks to stay in the processor's cache.
_SCAN_BYTES = 1 << 18
_SAMPLE_BYTES = 2000


def rank_continuations(content: Ints) -> tuple[Ints, Ints]:
    """For each 64 bytes: a bit for each that continues a character, and how many came before."""
    bits = np.packbits(content.view(np.int8) < -64, bitorder="little")
    masks = np.append(bits, np.zeros(8 + -len(bits) % 8, dtype=np.uint8)).view("<u8")
    return masks, offsets(np.bitwise_count(masks))


class Characters:
    def __init__(self, content: Ints, ranks: tuple[Ints, Ints] | None = None) -> None:
        self.content, self._ranks = content, ranks

    def count_before(self, places: Ints) -> Ints:
        """The characters before each of these offsets."""
        masks, before = self._ranks = self._ranks or rank_continuations(self.content)
        word = places >> 6
        earlier = (np.uint64(1) << (places & 63).astype(np.uint64)) - np.uint64(1)
        return places - before.take(word) - np.bitwise_count(masks.take(word) & earlier)

    def occurrences(self, needle: bytes, low: int, high: int) -> Ints:
        """Where it starts between the offsets. Its two rarest bytes are looked for first."""
        content, last = self.content, high - len(needle) + 1
        sample = content[low : high : (high - low) // _SAMPLE_BYTES + 1]
        counts = np.bincount(sample, minlength=256)
        order = sorted(range(len(needle)), key=lambda at: counts[needle[at]])
        found = [EMPTY]
        for start in range(low, last, _SCAN_BYTES):
            pace(Work.QUERY)
            stop = min(start + _SCAN_BYTES, last)
            is_match = content[start + order[0] : stop + order[0]] == needle[order[0]]
            for at in order[1:2]:
                is_match &= content[start + at : stop + at] == needle[at]
            places = is_match.nonzero()[0] + start
            for at in order[2:]:
                if not len(places):
                    break
                places = places[content.take(places + at) == needle[at]]
            found.append(places.astype(np.int32))
        return joined(found)
