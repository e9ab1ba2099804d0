"""What the index knows of attributes and string values, and what it leaves in doubt."""

import numpy as np

from core.analysis.words import split_words
from core.arrays import EMPTY, Ints, Mask, among
from documents.storage.flags import SPANS
from search.index.keys import LONGEST_VALUE, attribute_key, value_key
from search.index.view import View
from search.query import patterns
from search.query.plan import Alternative, Group
from search.xpath.distance import nearest_distances
from search.xpath.paths import PathTable
from search.xpath.tree import (
    COMPARISONS,
    Expression,
    Name,
    Near,
    Operation,
    Path,
    Step,
    String,
    Words,
    asked_value,
)
from search.xpath.words import WordBitmaps, occurrences

# Of a long value. The longest are the rarest, and so the cheapest to look up.
WORDS_CHECKED = 10


def by_keys(view: View, test: Expression, elements: Ints) -> Mask | None:
    """The truth of `. = 'v'` or of `@a` for each element, if the keys know it."""
    match test:
        case Operation("=" | "!=" as operator, (Path(None, ()), String(text))):
            if not len(may_have_value(view, elements, text)):
                return among(elements, with_value(view, text)) == (operator == "=")
        case Path(None, (Step("attribute", Name(str(name), None), ()),)):
            return among(elements, view.elements(attribute_key(name)))
    return None


def with_attribute_value(view: View, steps: tuple[Step, ...]) -> Ints | None:
    """The sorted elements that have `@a[. = 'v']`, if the steps are just that."""
    match steps:
        case (Step("attribute", Name(str(name), None), (only,)),):
            if (value := asked_value(only)) is not None:
                return view.elements(attribute_key(name, value))
    return None


def by_words_or_distance(view: View, test: Words | Near, elements: Ints) -> Mask:
    """For sorted elements."""
    if isinstance(test, Words):
        bitmaps = WordBitmaps(view, test.plan)
        return bitmaps.leaves(elements) if test.is_own else bitmaps.subtrees(elements)
    table = view.derived(PathTable)
    distances = nearest_distances(view.skeleton, elements, table.elements(table.named(test.name)))
    return COMPARISONS[test.operator](distances, test.edges) & ~np.isnan(distances)


def with_value(view: View, value: str) -> Ints:
    """The elements that are known to have this string value."""
    return view.elements(value_key(value)) if len(value) <= LONGEST_VALUE else EMPTY


def possible_holders(view: View, paths: Ints, value: str) -> Ints:
    """The elements on these paths that have this string value, or might."""
    table = view.derived(PathTable)
    if len(value) > LONGEST_VALUE:
        return may_have_value(view, table.elements(paths), value)
    partial = may_have_value(view, table.on_paths(view.derived(_partial), paths), value)
    return np.append(table.on_paths(with_value(view, value), paths), partial)


def _partial(view: View) -> Ints:
    return np.flatnonzero(view.skeleton.flags & SPANS)


def may_have_value(view: View, elements: Ints, value: str) -> Ints:
    """Those of the elements that have no key for this value, and might have it all the same."""
    is_partial = (view.skeleton.flags.take(elements) & SPANS) > 0
    partial = elements[is_partial]
    if len(partial):
        partial = partial[view.token_counts(partial, view.skeleton.end[partial]) <= len(value)]
    if len(value) <= LONGEST_VALUE:
        return partial
    return np.append(partial, _with_like_words(view, elements[~is_partial], value))


def _with_like_words(view: View, elements: Ints, value: str) -> Ints:
    """A tag may split one word of the value, and the words at its ends may run on outside."""
    ends = view.skeleton.end.take(elements)
    tags = 2 * (ends - elements - 1)
    surplus = view.token_counts(elements, ends) - len(patterns.phrase(value).slots)
    is_alike = (surplus >= -2) & (surplus <= tags + 2)
    elements, ends, tags = elements[is_alike], ends[is_alike], tags[is_alike]
    words = sorted(dict.fromkeys(split_words(value)[1:-1]), key=len)[-WORDS_CHECKED:]
    groups = [Group(word, (Alternative(patterns.phrase(word)),)) for word in words]
    missing = sum(
        ~found.any_between(elements, ends) for found in occurrences(view, groups).values()
    )
    return elements[missing <= tags]
