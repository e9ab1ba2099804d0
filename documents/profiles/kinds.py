"""The kinds of outline nodes, such as series or chapter, and their order."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from lxml import etree

from documents.profiles.expressions import check_pattern, check_xpath, compile_xpath
from documents.profiles.labels import Nodes, Wording

LONGEST_KIND = 60
_ONE_SLOT = re.compile(r"\{([^{}]*)\}")
_NUMBERS = re.compile(r"[\d\s\-–]*")


@lru_cache(maxsize=1024)
def kind_name(text: str) -> str:
    """As it is stored and compared. Empty for what would be taken for a level's number."""
    words = unicodedata.normalize("NFC", text).lower().replace(",", " ").split()
    name = " ".join(words)[:LONGEST_KIND].strip()
    return "" if _NUMBERS.fullmatch(name) else name


def kind_ranks(kinds: Sequence[str] | None, level_names: Sequence[str]) -> dict[str, int]:
    """Each known kind's place, from the top. The names in one entry of `kinds` share a place."""
    entries = [entry.split(",") for entry in kinds] if kinds else [[one] for one in level_names]
    ranks: dict[str, int] = {}
    for rank, names in enumerate(entries):
        for name in filter(None, map(kind_name, names)):
            ranks.setdefault(name, rank)
    return ranks


def check_kind_pattern(pattern: str) -> None:
    if not _computed(pattern):
        check_pattern(pattern)


@lru_cache(maxsize=256)
def _computed(pattern: str) -> str:
    """The XPath of a pattern such as `{local-name()}`, which gives a string and selects nothing."""
    slot = _ONE_SLOT.fullmatch(pattern)
    return slot[1] if slot and not isinstance(check_xpath(slot[1]), list) else ""


class KindWording:
    """Patterns as for a label. One may also compute a kind that the profile lists."""

    def __init__(self, patterns: Iterable[str], namespace: str, known: Iterable[str]) -> None:
        self._known = frozenset(known)
        self._readers = [
            compile_xpath(f"string({expression})", namespace)
            if (expression := _computed(pattern))
            else Wording([pattern], namespace)
            for pattern in patterns
        ]

    def fill(self, element: etree._Element, nodes: Nodes) -> str:
        for reader in self._readers:
            if isinstance(reader, Wording):
                if kind := kind_name(reader.fill(element, nodes)):
                    return kind
            # Any other computed string could carry text out of a hidden part.
            elif (kind := kind_name(reader(element))) in self._known:
                return kind
        return ""
