"""The language of each element, which its flags hold as a number of `core.analysis.codes`."""

import numpy as np

from core.analysis.codes import UNLISTED, language_number, numbered_language
from core.arrays import Ints
from documents.storage.markup import Markup, Tag

LANGUAGE_SHIFT = 18
LANGUAGE = 255 << LANGUAGE_SHIFT
UNSTATED = -1


def language_numbers(flags: Ints) -> Ints:
    return ((flags & LANGUAGE) >> LANGUAGE_SHIFT).astype(np.int16)


def language_of(flags: int) -> str:
    return numbered_language((flags & LANGUAGE) >> LANGUAGE_SHIFT)


def languages_of(flags: Ints) -> frozenset[str]:
    """The codes that occur. Text of no known language has the empty one."""
    numbers = np.flatnonzero(np.bincount(language_numbers(flags)))
    return frozenset(map(numbered_language, numbers.tolist()))


def stated_languages(markup: Markup) -> Ints:
    """For each element, the number of the language that it or its nearest ancestor states."""
    numbers = np.full(len(markup.depth), UNSTATED, dtype=np.int32)
    if 'lang="' in markup.tag_text or 'LANG="' in markup.tag_text:
        own = np.array(list(map(_stated_language, markup.tags)))[markup.element_tag]
        for element in np.flatnonzero(own != UNSTATED).tolist():
            numbers[element : markup.end[element]] = own[element]
    return numbers


def language_flags(stated: Ints, default: str) -> Ints:
    """Text that states none, or an empty one, has the root's language or else `default`."""
    root = stated.item(0) if stated.item(0) > 0 else language_number(default)
    return np.where(stated > 0, stated, root) << LANGUAGE_SHIFT


def _stated_language(tag: Tag) -> int:
    found = UNSTATED
    for name, value in tag.attributes:
        if name == "xml:lang":
            return language_number(value)
        # What older vocabularies have in its place; but others name a programming language by it.
        if name in ("lang", "LANG") and 0 < (number := language_number(value)) < UNLISTED:
            found = number
    return found
