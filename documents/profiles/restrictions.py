"""Which elements a profile marks as not public.

The test sees an element's name and attributes and nothing else. So every window of a document,
which has only the start tags of its ancestors, comes to the same judgement.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.arrays import Ints, covered
from core.errors import InputError
from documents.profiles.expressions import check_xpath, compile_xpath, split_tag
from documents.storage.flags import BLOCK, MARKED, RESTRICTED
from documents.storage.markup import EMPTY, OPEN, Markup, unescape

Attributes = tuple[tuple[str, str], ...]

# What a test may be made of, in the order in which it is struck out.
_ALLOWED = [
    re.compile(pattern)
    for pattern in (
        "\"[^\"]*\"|'[^']*'",
        r"(?:@|attribute::|self::)\s*(?:\*|[^\W\d][\w.-]*)",
        r"\b(?:local-name|true|false)\s*\(\s*\)",
        r"\b(?:not|boolean|count|concat|contains|starts-with|substring(?:-before|-after)?|translate"
        r"|normalize-space|string(?:-length)?|number)\s*\((?!\s*\))",
        r"\b(?:and|or)\b|\d+(?:\.\d+)?|[\s()\[\],|=!<>+-]",
    )
]


def check_restriction(test: str) -> None:
    check_xpath(test)
    rest = test
    for allowed in _ALLOWED:
        rest = allowed.sub(" ", rest)
    if rest.strip():
        cause = _("“%s” may test only an element's own name and attributes, without prefixes.")
        raise InputError(cause % test)


def restricted_flags(test: str, markup: Markup) -> Ints:
    """A marked element is a block, so that no word, phrase or snippet runs into it."""
    is_marked = np.array(
        [
            tag.kind in (OPEN, EMPTY) and _holds(test, tag.name, _read(test, tag.attributes, True))
            for tag in markup.tags
        ]
    )
    marked = np.flatnonzero(is_marked[markup.element_tag])
    flags = (covered(marked, markup.end[marked], len(markup.depth)) > 0) * np.int32(RESTRICTED)
    flags[marked] |= MARKED | BLOCK
    return flags


def restricted_elements(test: str, root: etree._Element) -> set[etree._Element]:
    """The marked elements, and all inside them."""
    found: set[etree._Element] = set()
    for element in root.iter(etree.Element):
        attributes = _read(test, pairs, False) if (pairs := element.items()) else ()
        if _holds(test, split_tag(element.tag)[1], attributes) and element not in found:
            found.update(element.iter(etree.Element))
    return found


def _read(test: str, attributes: Iterable[tuple[str, str]], are_escaped: bool) -> Attributes:
    """Only those that the test may look at, so that most elements share a judgement."""
    kept = []
    for qualified, value in attributes:
        name = qualified.rpartition(":" if are_escaped else "}")[2]
        if name in test or "*" in test:
            kept.append((name, unescape(value) if are_escaped else value))
    return tuple(kept)


@lru_cache(maxsize=4096)
def _holds(test: str, name: str, attributes: Attributes) -> bool:
    # Without their prefixes two attributes may have one name, and then either one counts.
    variants = dict(attributes), dict(reversed(attributes))
    return any(compile_xpath(f"boolean({test})")(etree.Element(name, one)) for one in variants)
