"""What the documents are compared with. Each of the ways to ask becomes an `Example`."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.analysis.words import split_words
from core.arrays import Ints
from core.errors import InputError, LimitError
from core.files.sources import open_source, saved_uploads
from documents.access.content import Content
from documents.access.rules import Access
from documents.parsers.reader import XmlReader, parse_text
from documents.profiles.catalogue import available_profiles
from documents.profiles.inheritance import with_shipped_facts
from documents.profiles.nodes import mark_nodes
from documents.profiles.recognition import choose_profile
from documents.storage.markup import Markup
from documents.storage.partition_rows import no_such_element
from documents.storage.skeleton import Skeleton
from documents.text.assignment import assign_roles
from documents.text.roles import role_table
from search.index.keys import analyse_word
from search.index.numbering import Numbering
from search.index.words import find_words
from search.similarity.words import spell


@dataclass
class Example:
    """A tree of elements in document order."""

    tags: list[str]  # Local names. Keywords are one element whose name is empty.
    depth: Ints
    words: list[tuple[str, ...]]  # Those that each element owns, as the index would write them.
    skips_leaves: bool = False  # Whether only elements with children may be anchors.

    @classmethod
    def of_text(cls, tag: str, text: str) -> Self:
        words = split_words(text)
        if (text or not tag) and not words:
            raise InputError(_("There is no word to look for."))
        name = tag.strip("<>/ ").rpartition(":")[2]
        if tag and not split_words(name):
            raise InputError(_("“%s” is not the name of a tag.") % tag)
        return cls([name], np.zeros(1, np.int16), _own_words(words, [0] * len(words), 1))

    @classmethod
    def of_xml(cls, xml: str) -> Self:
        _check_bytes(len(xml.encode(errors="replace")))
        root = parse_text(xml)
        _check_elements(int(root.xpath("count(//*)")))
        # As on import, since the outline decides which tags part two words.
        profile = with_shipped_facts(choose_profile(root, available_profiles()), root)
        markup = Markup.of(root)
        marks = mark_nodes(profile, root, markup)
        return cls._of_markup(markup, assign_roles(role_table(profile.roles), markup, marks))

    @classmethod
    def of_stored(cls, access: Access, document: int, element: int | None) -> Self:
        content = Content(access.document(document), access)
        skeleton = content.skeleton
        top = 0 if element is None else skeleton.find(0, element)
        if top is None or not len(skeleton):
            raise no_such_element()
        flags = skeleton.flags[top : skeleton.end[top]]
        _check_elements(len(flags))
        xml = "".join(content.element_xml(element))
        _check_bytes(len(xml.encode()))
        example = cls._of_markup(Markup(xml), flags)
        # By SS alone, any <xref/> would be a perfect match for a whole <ref>.
        example.skips_leaves = len(flags) > 1 and not example.words[0]
        return example

    @classmethod
    def _of_markup(cls, markup: Markup, flags: Ints) -> Self:
        found = find_words(markup, flags)
        tags = [markup.names[name] for name in markup.name.tolist()]
        words = _own_words(found.spaced().split(), found.owner.tolist(), len(tags))
        return cls(tags, markup.depth, words)

    @cached_property
    def skeleton(self) -> Skeleton:
        names, count = Numbering(), len(self.tags)
        name, flags = names.of(self.tags), np.zeros(count, np.int32)
        return Skeleton.build(np.arange(count), self.depth, flags, name, list(names), [False])


def read_file(file: Path | UploadedFile) -> str:
    """Its root element as text, decoded and with its entities resolved as on import."""
    if not isinstance(file, Path):
        with saved_uploads([file]) as (path,):
            return read_file(path)
    with open_source(file) as source:
        _check_bytes(source.path.stat().st_size, source.name)
        root = XmlReader(source).read()
    _check_elements(int(root.xpath("count(//*)")), source.name)
    return etree.tostring(root, encoding="unicode", with_tail=False)


def _own_words(words: list[str], owners: list[int], count: int) -> list[tuple[str, ...]]:
    keys, spelt = Numbering(), Numbering()
    tokens = [
        (keys[key], owner)
        for word, owner in zip(words, owners, strict=True)
        # The first key at a place is the whole word; any others are its parts.
        for _place, key in sorted({at: key for key, at in analyse_word(word)[0][::-1]}.items())
    ]
    table = np.array(tokens, np.int32).reshape(-1, 2)
    numbers, holders = spell(list(keys), table[:, 0], table[:, 1], spelt)
    texts = list(spelt)
    own: list[list[str]] = [[] for _element in range(count)]
    for number, holder in zip(numbers.tolist(), holders.tolist(), strict=True):
        own[holder].append(texts[number])
    return list(map(tuple, own))


def _check_bytes(size: int, file: str = "") -> None:
    if size > limits.EXAMPLE_BYTES:
        message = _("The example is larger than the limit of %(most)s bytes. Use a part of it.")
        raise LimitError(message % {"most": f"{limits.EXAMPLE_BYTES:,}"}, file)


def _check_elements(count: int, file: str = "") -> None:
    if count > limits.EXAMPLE_ELEMENTS:
        message = _(
            "The example has %(count)s elements, and the limit is %(most)s. Use a part of it."
        )
        sizes = {"count": f"{count:,}", "most": f"{limits.EXAMPLE_ELEMENTS:,}"}
        raise LimitError(message % sizes, file)
