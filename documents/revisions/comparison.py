"""Compares a file with the stored version of its document, and numbers the file's elements."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from tempfile import TemporaryFile

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.arrays import EMPTY, Ints, Mask
from core.errors import LimitError
from core.packing import DAMAGE
from documents.outline import windows
from documents.parsers.reader import XmlReader
from documents.revisions.differences import Differences, Version, find_differences
from documents.revisions.fingerprints import Fingerprints, Stretch
from documents.revisions.matching import match_elements
from documents.revisions.shelf import Shelf
from documents.revisions.stored import StoredVersion
from documents.storage.flags import NODE
from documents.storage.markup import Markup
from documents.storage.partition_rows import MAX_ELEMENT
from documents.storage.runs import runs_of
from documents.storage.window import Window

# What an element that remains has kept.
SAME_XML, SAME_WORDING, SAME_STATED_ID = 1, 2, 4
# Below this share of their text, two versions are taken for different documents.
LITTLE_IN_COMMON = 0.2
SAMPLE_BYTES = 500_000


@dataclass
class Comparison:
    ids: Ints  # For the file's elements.
    next_element: int
    generation: int  # Of the stored version.
    is_damaged: bool = False  # Then all ids are new.
    sameness: Ints = field(default_factory=lambda: EMPTY)  # By element id.
    differences: Differences = field(default_factory=Differences)
    has_little_in_common: bool = False

    def has_kept(self, element: int, what: int) -> bool:
        return element < len(self.sameness) and bool(self.sameness[element] & what)


def compare(stored: StoredVersion, reader: XmlReader) -> Comparison:
    """An id is never given again, so a link to a part that is gone leads to no other part."""

    def stored_stretches(shelf: Shelf) -> Iterator[Stretch]:
        for run in runs_of(stored.rows()):
            for partition in run:
                shelf.append("ids", partition.ids)
                shelf.append("is node", partition.flags & NODE > 0)
            window = Window.around(run)
            yield Stretch(window.markup, window.end)

    with TemporaryFile() as old_text, TemporaryFile() as new_text, TemporaryFile() as hashes:
        new = Fingerprints(_file_stretches(reader), new_text, Shelf(hashes))
        shelf = Shelf(hashes)
        try:
            old = Fingerprints(stored_stretches(shelf), old_text, shelf)
        except DAMAGE:
            ids = _numbered(np.zeros(len(new), dtype=np.int32), stored.next_element)
            return Comparison(ids, ids.item(-1) + 1, stored.generation, is_damaged=True)
        origin = match_elements(old, new, shelf.read("is node"))
        is_same = (origin >= 0) & (old.wording[origin] == new.wording)
        is_stated = (origin >= 0) & (new.stated != 0) & (old.stated[origin] == new.stated)
        is_unrelated = _has_little_in_common(old, new, is_same)
        if is_unrelated:  # Its only title does not continue the other document's.
            is_unsure = ~is_same & (old.lead[origin] != new.lead)
            origin[1:][is_unsure[1:]] = -1
        before = Version(old, shelf.read("ids"))
        ids = _numbered(before.ids[origin] * (origin >= 0), stored.next_element)
        sameness = np.zeros(max(stored.next_element, int(ids.max()) + 1), dtype=np.uint8)
        for what, holds in [
            (SAME_XML, old.exact[origin] == new.exact),
            (SAME_WORDING, is_same),
            (SAME_STATED_ID, is_stated),
        ]:
            sameness[ids[holds & (origin >= 0)]] |= what
        differences = find_differences(before, Version(new, ids), origin)
    return Comparison(
        ids, len(sameness), stored.generation, False, sameness, differences, is_unrelated
    )


def _numbered(ids: Ints, first: int) -> Ints:
    """Gives a fresh id wherever there is a 0."""
    fresh = np.flatnonzero(ids == 0)
    if first + len(fresh) > MAX_ELEMENT:
        raise LimitError(_("The document has used up its element ids. Delete it first."))
    ids[fresh] = first + np.arange(len(fresh))
    return ids


def _file_stretches(reader: XmlReader) -> Iterator[Stretch]:
    step = windows.STEP_BYTES
    if reader.source.path.stat().st_size > step:
        step //= 4  # It leaves room for the fingerprints.
    for root, is_finished in reader.grow(step):
        markup = Markup.of(root)
        if is_finished:
            yield Stretch(markup, len(markup.xml))
        elif last := len(markup.start) - 1:  # The parser may still add to the last element.
            yield Stretch(markup, markup.start.item(last))
            element = next(islice(root.iter(etree.Element), last, None))
            while (parent := element.getparent()) is not None:
                del parent[: parent.index(element)]
                parent.text, element = None, parent


def _has_little_in_common(old: Fingerprints, new: Fingerprints, is_same: Mask) -> bool:
    """Judged by the parts that stayed, and then by pairs of words, since all may be reworded."""
    tops = np.flatnonzero(is_same & ((new.depth == 0) | ~is_same[new.parent]))
    shorter = min(side.stop.item(0) for side in (old, new))
    if new.length(tops).sum() >= LITTLE_IN_COMMON * shorter:
        return False
    before, after = (
        set(pairwise(["", *side.text(0, SAMPLE_BYTES).casefold().split()])) for side in (old, new)
    )
    return len(before & after) < LITTLE_IN_COMMON * min(len(before), len(after))
