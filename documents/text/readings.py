"""Widens each choice that lies inside a word, so that all its readings are whole words."""

import re
from collections.abc import Iterable
from math import prod

from documents.text.items import LETTER, Choice, Item, Seam, Span, is_letter

# A word with more forms than this is parted before its next choice.
MOST_FORMS = 64

_LETTERS = re.compile(f"{LETTER}*")


def whole_words(items: list[Item]) -> list[Item]:
    done: list[Item] = []
    rest = items[::-1]
    while rest:
        item = rest.pop()
        if not isinstance(item, Choice):
            done.append(item)
            continue
        (starts, may_vanish), (ends, _) = _edge([item], 0), _edge([item], -1)
        left, right = _edge(reversed(done), -1)[0], _edge(reversed(rest), 0)[0]
        before = _take_start(done) if left and (starts or (may_vanish and right)) else []
        after = _take_end(rest, item) if right and (ends or (may_vanish and left)) else []
        done.append(Choice([whole_words(before + one + after) for one in item.readings]))
    return done


def _edge(items: Iterable[Item], side: int) -> tuple[bool, bool]:
    """Whether a letter may come first, and whether nothing may. Side -1 reads backwards."""
    may_be_letter = False
    for item in items:
        if isinstance(item, Choice):
            may_vanish = False
            for reading in item.readings:
                letter, nothing = _edge(reversed(reading) if side else reading, side)
                may_be_letter, may_vanish = may_be_letter or letter, may_vanish or nothing
            if not may_vanish:
                return may_be_letter, False
        elif isinstance(item, Span):
            if item.text:
                return may_be_letter or is_letter(item.text[side]), False
        elif item > Seam.FUSE:
            return may_be_letter, False
    return may_be_letter, True


def _take_start(done: list[Item]) -> list[Item]:
    """Removes the letters at the end."""
    taken: list[Item] = [Seam.FUSE]
    while done and not isinstance(item := done[-1], Choice):
        if isinstance(item, Span):
            if kept := len(item.text) - _letters(item.text[::-1]):
                done[-1] = item.until(kept)
                taken.append(item.since(kept))
                break
        elif item > Seam.FUSE:
            break
        taken.append(done.pop())
    return taken[::-1]


def _take_end(rest: list[Item], choice: Choice) -> list[Item]:
    """Removes the rest of the word, with any choices in it. `rest` is in reverse."""
    taken: list[Item] = [Seam.FUSE]
    forms = 0
    while rest:
        item = rest[-1]
        if isinstance(item, Choice):
            if not any(_edge([item], 0)):
                break
            if (forms := (forms or _forms(choice)) * _forms(item)) > MOST_FORMS:
                rest.append(Seam.PART)
                break
            if not any(_edge([item], -1)):
                taken.append(rest.pop())
                break
        elif isinstance(item, Span):
            if (length := _letters(item.text)) < len(item.text):
                rest[-1] = item.since(length)
                taken.append(item.until(length))
                break
        elif item > Seam.FUSE:
            break
        taken.append(rest.pop())
    return taken


def _letters(text: str) -> int:
    return _LETTERS.match(text).end()  # type: ignore[union-attr]


def _forms(choice: Choice) -> int:
    forms = 0
    for reading in choice.readings:
        forms += prod([_forms(item) for item in reading if isinstance(item, Choice)])
    return min(forms, MOST_FORMS + 1)
