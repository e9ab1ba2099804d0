"""Refuses a change that would show a limited reader text that was hidden from them."""

import pickle
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from tempfile import SpooledTemporaryFile

import numpy as np
from django.contrib.auth.models import Group
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from core.arrays import Ints, Mask
from core.errors import InputError
from core.packing import DAMAGE
from documents.access.grants import limited_readers
from documents.access.mask import PUBLIC, WHOLE, visible_elements
from documents.access.rules import Access
from documents.models import Document
from documents.revisions.disclosure import disclosed
from documents.revisions.passages import Passage, read_passages
from documents.storage.markup import unescape
from documents.storage.partition_rows import PackedRow, load_skeleton, packed_rows
from documents.storage.runs import runs_of
from documents.storage.window import Window

ABSENT, HIDDEN, SHOWN = range(3)
QUOTED, QUOTE_LENGTH = 5, 80
WIDEN_ACCESS_HELP = "Go on even if this shows limited readers text that is hidden from them."
_IN_MEMORY = 256_000


class WideningError(InputError):
    status = 409
    code = "widens_access"


class Sight:
    """What limited readers see of a document before a change. All of it runs inside `writing`."""

    def __init__(self, document: Document) -> None:
        self._document = document
        try:
            self._states = dict(self._limited_states())
        except DAMAGE:  # Nobody could read it, and a new import is its repair.
            self._states = {}
        self._kept = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._contents: set[int] = set()
        for row in packed_rows(document.pk) if self._states else ():
            pickle.dump(row, self._kept)
            self._contents.add(_content(row))

    def _limited_states(self) -> Iterator[tuple[int | None, Ints]]:
        document = self._document
        has_marks = document.has_restricted_parts
        for group, rules in limited_readers(document.collection).items():
            if rules and rules != WHOLE and (has_marks or rules != PUBLIC):
                states = self._current_states(group)
                if (states == HIDDEN).any():
                    yield group, states

    def _current_states(self, group: int | None) -> Ints:
        """By element id."""
        document, skeleton = self._document, load_skeleton(self._document)
        rules = limited_readers(document.collection).get(group, frozenset())
        states = np.zeros(document.next_element, dtype=np.uint8)
        states[skeleton.ids] = HIDDEN + visible_elements(skeleton, [document.pk], rules)
        return states

    def _former_rows(self) -> Iterator[PackedRow]:
        end = self._kept.seek(0, 2)
        self._kept.seek(0)
        while self._kept.tell() < end:
            yield pickle.load(self._kept)

    def refuse_widening(self) -> None:
        """Call it when the change is written, and let the error roll that back."""
        with self._kept:
            for group, before in self._states.items():
                quotes: dict[str, None] = {}
                for text in self._newly_shown(group, before):
                    quotes[Truncator(" ".join(text.split())).chars(QUOTE_LENGTH)] = None
                    if len(quotes) > QUOTED:
                        break
                if quotes:
                    raise WideningError(_refusal(group, list(quotes)), self._document.name)

    def _newly_shown(self, group: int | None, before: Ints) -> Iterator[str]:
        after = self._current_states(group)
        rows = partial(packed_rows, self._document.pk)
        is_opened = np.zeros(len(after), dtype=bool)
        is_opened[: len(before)] = (before == HIDDEN) & (after[: len(before)] == SHOWN)
        if is_opened.any():
            yield from _opened(rows(), is_opened)
        # Where no element has changed sides, a partition that is the same tells nothing new.
        is_settled = not ((before == SHOWN) & (after[: len(before)] == HIDDEN)).any()
        same = self._contents & set(map(_content, rows())) if is_settled else set()

        def passages(some: Iterable[PackedRow], states: Ints, are_same: bool) -> Iterator[Passage]:
            chosen = (row for row in some if (_content(row) in same) == are_same)
            return read_passages(chosen, states == SHOWN)

        around = self._shown_surroundings(group)
        yield from disclosed(
            lambda: passages(self._former_rows(), before, False),
            lambda: chain(passages(rows(), after, False), around),
            lambda: passages(self._former_rows(), before, True),
        )

    def _shown_surroundings(self, group: int | None) -> list[Passage]:
        """They appear when the last restricted part goes, and an entity may still hold its text."""
        document = self._document
        rules = limited_readers(document.collection).get(group, frozenset())
        is_shown = Access({document.collection_id: rules}).sees_whole(document)
        return [Passage(document.prolog + document.epilog, True)] if is_shown else []


def _content(row: PackedRow) -> int:
    return hash((row.arrays, row.xml))


def _opened(rows: Iterable[PackedRow], is_opened: Mask) -> Iterator[str]:
    """The text of these elements, or failing that their attributes, such as a link's address."""
    values: list[str] = []
    has_text = False
    for run in runs_of(rows):
        window = Window.around(run)
        markup, is_chosen = window.markup, is_opened[window.ids]
        for event in np.flatnonzero(is_chosen[markup.text_owner]).tolist():
            if text := markup.texts[event].strip():
                has_text = True
                yield unescape(text)
        for tag in np.unique(markup.element_tag[is_chosen]).tolist():
            values += [unescape(value) for _name, value in markup.tags[tag].attributes]
        del values[2 * QUOTED :]
    if not has_text:
        yield from values


def _refusal(group: int | None, quotes: list[str]) -> str:
    facts = {
        "text": ", ".join(f"“{quote}”" for quote in quotes[:QUOTED])
        + ", …" * (len(quotes) > QUOTED),
        "group": Group.objects.filter(pk=group or 0).first(),
    }
    if group is None:
        shown = _("This would show visitors text that is hidden from them now: %(text)s.")
    else:
        shown = _(
            "This would show the group “%(group)s” text that is hidden from it now: %(text)s."
        )
    remedy = _("Nothing was changed. If you mean it, confirm it (--widen-access).")
    return f"{shown % facts} {remedy}"
