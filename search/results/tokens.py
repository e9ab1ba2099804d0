"""Where the tokens of a passage's text lie, as the index found them."""

from itertools import islice

import numpy as np

from core.arrays import Ints
from core.compiled.kernel import Bytes, UInt32s, kernel
from search.index.keys import TOKEN
from search.index.words import LETTER, SYLLABLE, character_classes


def token_spans(text: str, first: int, stop: int) -> list[tuple[int, int]]:
    """Of the tokens that have these numbers."""
    codes = np.frombuffer(text.encode("utf-32-le"), "<u4")
    bounds = _word_bounds(codes, character_classes(), first, stop).tolist()
    if bounds[-1:] == [-1]:
        return [token.span() for token in islice(TOKEN.finditer(text), first, stop)]
    return list(zip(bounds[::2], bounds[1::2], strict=True))


@kernel
def _word_bounds(codes: UInt32s, classes: Bytes, first: int, stop: int) -> Ints:
    """Each start and end in turn. It gives up with -1 at a syllable, which has rules of its own."""
    bounds, passed = np.empty(2 * max(min(stop, len(codes)) - first, 0) + 1, np.int32), 0
    for at in range(len(codes) + 1):
        kind = classes[codes[at]] if at < len(codes) and codes[at] < len(classes) else 0
        if kind == SYLLABLE:
            bounds[0] = -1
            return bounds[:1]
        if passed >= 2 * stop:
            break
        if (kind == LETTER) != (passed & 1):
            if passed >= 2 * first:
                bounds[passed - 2 * first] = at
            passed += 1
    return bounds[: max(passed - 2 * first, 0)]
