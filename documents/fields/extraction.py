"""Applies a profile's field rules to a window, and gives each partition the values in it."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from lxml import etree

from core.analysis.codes import language_code
from documents.fields.dates import read_dates
from documents.profiles.expressions import compile_xpath, split_pattern, split_tag
from documents.profiles.field_rules import FieldRule
from documents.profiles.labels import LABEL_LENGTH, text_of
from documents.profiles.nodes import blaming
from documents.profiles.profile import Profile
from documents.storage.field_rows import Value
from documents.storage.flags import NODE
from documents.storage.partition import DecodedPartition
from documents.storage.window import Window
from documents.text.roles import RoleTable, role_table

# Catalogues end a heading with punctuation, which is no part of it unless it marks a short form.
_CLOSING = re.compile(r"(?<=[\w)\]]{2})(?<!\b[JS]r|\bCo|\bSt)(?<!\bInc|\bLtd|\betc)\.$|[ ,;:/]+$")

# An element that was read, and whether all that it holds was.
_Source = tuple[etree._Element, bool]


class _Found(NamedTuple):
    rule: "_CompiledRule"
    element: etree._Element
    sources: list[_Source]
    texts: Sequence[str]  # Empty for a date that cannot be read.
    wording: str


class _CompiledRule:
    def __init__(self, rule: FieldRule, tier: int, namespace: str, roles: RoleTable) -> None:
        self._roles = roles
        self.name, self.tier, self._split = rule.name, tier, rule.split
        self._select = compile_xpath(rule.select, namespace, with_parents=True)
        self._patterns = [split_pattern(pattern) for pattern in rule.value]

    def find(self, root: etree._Element) -> Iterator[_Found]:
        for selected in self._select(root):
            if (element := _holder(selected)) is None:
                continue
            unread = None
            for parts in self._patterns:
                sources = [(element, False)]
                if wording := _fill(parts, selected, element, sources, self._roles):
                    texts = self._texts(wording, is_prose=len(parts) == 3 and sources[-1][1])
                    found = _Found(self, element, sources, texts, wording)
                    if found.texts:
                        yield found
                        break
                    unread = found
            else:
                if unread and self.name == "date":
                    yield unread

    def _texts(self, wording: str, is_prose: bool) -> Sequence[str]:
        pieces = wording.split(self._split) if self._split else [wording]
        pieces = [piece.strip()[:LABEL_LENGTH] for piece in pieces]
        if self.name == "date":
            return [date for piece in pieces for date in read_dates(piece, is_prose)]
        if self.name == "language":
            return list(filter(None, map(language_code, pieces)))
        texts: Iterable[str] = pieces
        if self.name == "container":  # Its kind comes from an attribute, in small letters.
            return [text[0].upper() + text[1:] for text in texts if text]
        if self.name != "identifier":
            texts = (_CLOSING.sub("", text) if text[-1:] in ".,;:/" else text for text in texts)
        return list(filter(None, texts))


def _holder(found: Any) -> etree._Element | None:
    """The element itself, or the one that has this attribute or text."""
    if isinstance(found, etree._ElementUnicodeResult):
        return found.getparent().getparent() if found.is_tail else found.getparent()
    return found if isinstance(getattr(found, "tag", None), str) else None


def _fill(
    parts: list[str],
    selected: Any,
    element: etree._Element,
    sources: list[_Source],
    roles: RoleTable,
) -> str:
    wording = parts[0]
    for at in range(1, len(parts), 2):
        texts = []
        for found in _slot(parts[at], element.tag)(element) if parts[at] != "." else [selected]:
            if (holder := _holder(found)) is not None:
                is_whole = holder is found
                if text := (text_of(found, (), roles) if is_whole else found).strip():
                    texts.append(text)
                    sources.append((holder, is_whole))
        if not texts:
            return ""
        wording += " ".join(texts) + parts[at + 1]
    return " ".join(wording.split())


@lru_cache(maxsize=1024)
def _slot(expression: str, tag: str) -> etree.XPath:
    return compile_xpath(expression, split_tag(tag)[0], with_parents=True)


@lru_cache(maxsize=64)
def _compiled(
    rules: tuple[FieldRule, ...], namespace: str, roles: RoleTable
) -> list[_CompiledRule]:
    tiers: Counter[str] = Counter()
    compiled = []
    for rule in rules:
        tiers[rule.name] += rule.fallback
        compiled.append(_CompiledRule(rule, tiers[rule.name], namespace, roles))
    return compiled


def add_fields(
    profile: Profile, root: etree._Element, window: Window, partitions: Sequence[DecodedPartition]
) -> list[str]:
    """`root` is the window, parsed. Returns the dates that could not be read."""
    with blaming(profile):
        rules = _compiled(profile.fields or (), split_tag(root.tag)[0], role_table(profile.roles))
        every = [found for rule in rules for found in rule.find(root)]
    ordinals = _ordinals(root, {element for found in every for element, _whole in found.sources})
    starts = [int(window.markup.start.searchsorted(window.begin))]
    for partition in partitions:
        starts.append(starts[-1] + len(partition.ids))
    ids, flags, parent = window.ids.data, window.flags.data, window.markup.parent.data
    unread, dated = [], set()
    for found in every:
        read = {ordinals[element]: is_whole for element, is_whole in found.sources}
        if not starts[0] <= max(read) < starts[-1]:
            continue
        node = ordinals[found.element]
        while node and not flags[node] & NODE:
            node = parent[node]
        name, tier = found.rule.name, found.rule.tier
        if not found.texts:
            if not (tier and node in dated):
                unread.append(found.wording)
            continue
        if name == "date":
            dated.add(node)
        sources = [-ids[at] if is_whole else ids[at] for at, is_whole in read.items()]
        held = partitions[bisect_right(starts, max(read)) - 1].fields.setdefault(ids[node], [])
        held += [Value(name, text, tier, sources) for text in found.texts]
    return unread


def _ordinals(root: etree._Element, wanted: set[etree._Element]) -> dict[etree._Element, int]:
    """Most values stand near the top, so the walk ends early."""
    found: dict[etree._Element, int] = {}
    for ordinal, element in enumerate(root.iter(etree.Element) if wanted else ()):
        if element in wanted:
            found[element] = ordinal
            if len(found) == len(wanted):
                break
    return found
