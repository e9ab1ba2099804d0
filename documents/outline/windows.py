"""Turns a file into windows, so that a file of any size passes in bounded memory."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from lxml import etree

from core import limits
from core.arrays import EMPTY, Ints
from core.files.archives import blaming
from documents.fields.extraction import add_fields
from documents.parsers.parse import check_nesting
from documents.parsers.reader import XmlReader
from documents.profiles.element_flags import element_flags
from documents.profiles.inheritance import with_shipped_facts
from documents.profiles.languages import Language, document_language, with_node_languages
from documents.profiles.nodes import mark_nodes
from documents.profiles.profile import Profile
from documents.profiles.recognition import choose_profile
from documents.storage.flags import BLOCK, MIXED
from documents.storage.languages import language_flags, language_numbers, stated_languages
from documents.storage.marks import NodeMark
from documents.storage.markup import Markup
from documents.storage.partition import DecodedPartition
from documents.storage.window import Window

# A file up to this size is one window.
STEP_BYTES = 4 * 2**20
# The last partitions of an unfinished tree wait for the next window: their elements may grow.
HELD_BACK = 2


class Step(NamedTuple):
    window: Window
    partitions: list[DecodedPartition]
    marks: list[NodeMark]


class Windows:
    def __init__(
        self,
        reader: XmlReader,
        profiles: Sequence[Profile] | Profile,
        ids: Ints | None = None,
        language: Language | None = None,
    ) -> None:
        """Takes one profile or those to choose from. `ids` replaces the numbering 1, 2, 3..."""
        self._reader, self._profiles, self._given_ids = reader, profiles, ids
        self.element_count = 0
        self._given_language = self.language = language or Language()
        self.unread_dates: list[str] = []
        self._borrowed_ids: Ints = EMPTY
        self._borrowed_flags: Ints = EMPTY

    def __iter__(self) -> Iterator[Step]:
        for root, is_finished in self._reader.grow(STEP_BYTES, checks_nesting=False):
            markup = Markup.of(root)
            if markup.depth.max() >= limits.NESTING:
                with blaming(self._reader.source.name):
                    check_nesting(root)
            if not self.element_count:
                given = self._profiles
                chosen = given if isinstance(given, Profile) else choose_profile(root, given)
                self.profile = with_shipped_facts(chosen, root)
            marks = mark_nodes(self.profile, root, markup)
            window = self._window(root, markup, marks)
            bounds = window.bounds()
            if not is_finished:
                bounds = bounds[:-HELD_BACK]
                if len(bounds) < 2:
                    continue
                window.end = bounds[-1]
            partitions = window.cut(bounds)
            self.unread_dates += add_fields(self.profile, root, window, partitions)
            self.element_count += sum(len(partition.ids) for partition in partitions)
            yield Step(window, partitions, marks)
            if not is_finished:
                self._drop_stored(root, window)

    def _window(self, root: etree._Element, markup: Markup, marks: list[NodeMark]) -> Window:
        borrowed = len(self._borrowed_ids)
        fresh = np.arange(len(markup.depth) - borrowed, dtype=np.int32) + self.element_count
        ids = fresh + 1 if self._given_ids is None else self._given_ids[fresh]
        mixed = np.flatnonzero(self._borrowed_flags & MIXED)
        flags = element_flags(self.profile, markup, marks, mixed)
        stated = stated_languages(markup)
        if not self.element_count:
            given = self._given_language
            self.language = document_language(given, self.profile, root, markup, stated, flags)
        if self.profile.node_language:
            settled = language_numbers(self._borrowed_flags)
            stated = with_node_languages(self.profile, root, markup, stated, flags, settled)
        flags |= language_flags(stated, self.language.code)
        flags[:borrowed] = self._borrowed_flags
        # The last cut stands, even if its parent has since turned out to have text.
        flags[borrowed] |= BLOCK
        ids = np.concatenate([self._borrowed_ids, ids])
        return Window(markup, ids, flags, markup.start.item(borrowed), len(markup.xml))

    def _drop_stored(self, root: etree._Element, window: Window) -> None:
        """Leaves the first element that is not yet stored, its bare ancestors, and what follows."""
        ordinal = int(window.markup.start.searchsorted(window.end))
        element = next(islice(root.iter(etree.Element), ordinal, None))
        ancestors = []
        while (parent := element.getparent()) is not None:
            del parent[: parent.index(element)]
            parent.text = None
            element, ordinal = parent, window.markup.parent.item(ordinal)
            ancestors.append(ordinal)
        ancestors.reverse()
        self._borrowed_ids, self._borrowed_flags = window.ids[ancestors], window.flags[ancestors]
