"""The passages of one document that a query finds. `search` registers the finder at start-up."""

import re
from collections.abc import Callable
from html import unescape
from typing import NamedTuple

import numpy as np
from django.utils.module_loading import import_string

from documents.access.content import Content
from documents.access.rules import Access

MOST_MATCHES = 200


class Match(NamedTuple):
    element: int
    snippet: str  # Escaped HTML with `<mark>`.

    @property
    def words(self) -> list[str]:
        return list(map(unescape, re.findall("<mark>(.*?)</mark>", self.snippet)))


class Matches(NamedTuple):
    total: int
    best: list[Match]


# Takes a document's key, a query, and whether to add synonyms.
Finder = Callable[[int, str, bool, Access], Matches]
_registered: list[str] = []


def register_finder(dotted_name: str) -> None:
    """By name, so that a command which does not search need not load it."""
    _registered[:] = [dotted_name]


def find_matches(content: Content, access: Access, query: str, expands: bool) -> Matches:
    """The best matches, in the document's order."""
    find: Finder = import_string(_registered[0])
    found = find(content.document.pk, query, expands, access)
    by_element = {match.element: match for match in found.best}
    return found._replace(best=[by_element[one] for one in in_order(content, list(by_element))])


def in_order(content: Content, elements: list[int]) -> list[int]:
    """Those that the reader may see, each once."""
    ids = content.skeleton.ids if elements else np.empty(0, dtype=np.int32)
    return ids[np.isin(ids, elements)].tolist()
