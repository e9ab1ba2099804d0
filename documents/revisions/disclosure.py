"""Finds hidden text that a change would show, also where it has been copied or unwrapped."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from documents.revisions.passages import Passage

# So many words in a row are a quotation. A shorter text must be there whole.
RUN = 4
# Alone, a year or a folder's number gives nothing away, and new parts often repeat one.
_SMALL_NUMBER = re.compile(r"\d{1,4}")

Passages = Callable[[], Iterable[Passage]]


def disclosed(went: Passages, came: Passages, stayed: Passages) -> Iterator[str]:
    """Takes the text that a change rewrites, before and after, and the text that it leaves.

    One word that a new text merely shares with a hidden one is no disclosure, unless it leaves
    the hidden text as it enters the shown one.
    """
    gained = _count(came, True) - _count(went, True)
    if not gained:
        return
    unseen = set(gained)
    for passage in (passage for part in (went, stayed) for passage in part() if passage.is_shown):
        unseen.difference_update(passage.words)
    lost = _count(went, False) - _count(came, False)
    # Each run of hidden words that would tell, with the passage that it is from.
    telling: dict[int, str] = {}
    for part in (went, stayed) if unseen else (went,):
        for passage in (passage for passage in part() if not passage.is_shown):
            text, words = passage.text, passage.words
            if gained.keys().isdisjoint(words):
                continue
            for run in _runs(words, [min(len(words), RUN)]):
                has_left = part is went and all(word in lost for word in run)
                if (all(word in gained for word in run) and has_left) or unseen.intersection(run):
                    telling[hash(run)] = text
            if part is went:
                moved = unseen.intersection(filter(lost.__contains__, words))
                telling |= {hash(run): text for word in moved for run in _runs([word], [1])}
    if not telling:
        return

    def told(words: list[str]) -> Iterator[int]:
        return filter(telling.__contains__, map(hash, _runs(words, range(1, RUN + 1))))

    yield from map(telling.__getitem__, _count(came, True, told) - _count(went, True, told))


def _runs(words: list[str], lengths: Iterable[int]) -> Iterator[tuple[str, ...]]:
    for length in lengths:
        for at in range(len(words) - length + 1):
            if length > 1 or not _SMALL_NUMBER.fullmatch(words[at]):
                yield tuple(words[at : at + length])


def _count(
    passages: Passages, is_shown: bool, keys: Callable[[list[str]], Iterable] = iter
) -> Counter:
    counts: Counter = Counter()
    for passage in passages():
        if passage.is_shown == is_shown:
            counts.update(keys(passage.words))
    return counts
