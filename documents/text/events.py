"""What each tag of a window does to the text, and where that takes more than a seam."""

import re

import numpy as np

from core.arrays import EMPTY, Ints, Mask, covered, distinct, offsets
from documents.storage.flags import BLOCK
from documents.storage.markup import ASIDE, CLOSE, OPEN, Markup
from documents.storage.roles import Role, RoleSet, details_of, in_flow, roles_of
from documents.text.items import Seam
from documents.text.joins import SOFT_HYPHENS

# Where a file keeps the lines of its source without marking them.
BROKEN_LINE = re.compile(f"[{SOFT_HYPHENS}][ \t]*\n|[-⸗]\n")
_SIGNS_OF_BROKEN_LINES = (*SOFT_HYPHENS, "⸗", "-\n")

_SEAMS = np.full(len(Role), Seam.TOUCH, dtype=np.int8)
_SEAMS[[Role.WORD, Role.MARK, Role.ATTRIBUTE, Role.JOINED_ATTRIBUTE]] = Seam.PART
_SEAMS[Role.BREAK], _SEAMS[Role.JOIN] = Seam.LINE_END, Seam.JOIN
_enclose = RoleSet(Role.ASIDE, Role.MARK, Role.OPTIONAL, Role.CHOICE)
_are_involved = RoleSet(*(role for role in Role if role >= Role.BREAK and role != Role.MARK))


class Events:
    """`cuts` are offsets at which partitions start or end. Nothing reads across one."""

    def __init__(self, markup: Markup, flags: Ints, cuts: Ints = EMPTY) -> None:
        self.markup, self.detail = markup, details_of(flags)
        role, is_block = roles_of(flags), (flags & BLOCK) > 0
        following = np.append(cuts, len(markup.xml))[cuts.searchsorted(markup.start)]
        is_cut = (following < markup.stop) & ((following > markup.start) | in_flow(role))
        is_cut[0] |= role.item(0) in in_flow or not is_block[0]
        role[is_cut], is_block[is_cut] = Role.BLOCK, True
        self.role, self.is_block = role, is_block
        self.seam = self._seams()

    def _seams(self) -> Ints:
        markup, role, is_block = self.markup, self.role, self.is_block
        seam = _SEAMS[role]
        is_reading = role[markup.parent] == Role.CHOICE
        is_field = (role == Role.INLINE) & ~is_reading
        is_empty = markup.open_event == markup.close_event
        seam[is_empty & (is_field | (seam == Seam.PART))] = Seam.SPACE
        seam[is_block] = Seam.BLOCK
        seam[is_block & in_flow(role)] = Seam.SEAL
        is_line = is_block & ((role == Role.LINE) | (role == Role.CHOICE))
        if len(choices := np.flatnonzero(role == Role.CHOICE)):
            # The lines of a choice are one line to the lines around it.
            is_inner = covered(choices + 1, markup.end[choices], len(role)) > 0
            seam[is_line & is_inner] = Seam.SEAL
            is_line &= ~is_inner
        if len(lines := np.flatnonzero(is_line)):
            # A block inside a line parts it, so that no one passage is the line.
            asides = np.flatnonzero(role == Role.ASIDE)
            nesting = covered(asides, markup.end[asides], len(role))
            for depth in distinct(nesting[lines]).tolist():
                blocks = offsets((seam == Seam.BLOCK) & (nesting == depth))
                some = lines[nesting[lines] == depth]
                is_line[some] = blocks[markup.end[some]] == blocks[some + 1]

        kind, element = markup.kind, markup.event_element
        seams = np.where(kind == ASIDE, np.int8(Seam.TOUCH), seam[element])
        seams[markup.open_event[is_line]] = Seam.LINE
        # Two fields side by side are two words.
        is_field = is_field[element] & (kind != ASIDE)
        touch = is_field[:-1] & is_field[1:] & (kind[:-1] == CLOSE) & (kind[1:] == OPEN)
        ends = np.flatnonzero(touch & (markup.text_length[:-1] == 0))
        seams[ends] = np.maximum(seams[ends], Seam.PART)
        return seams

    def involved(self, others: list[int]) -> tuple[Ints, Ints]:
        """The ranges of events, from one block's tag to the next, that seams cannot describe, or
        that hold one of the `others`."""
        markup, role = self.markup, self.role
        is_involved: Mask = _are_involved(role)
        if len(marks := np.flatnonzero(role == Role.MARK)):
            blocks = offsets(self.is_block)
            is_involved[marks] = blocks[markup.end[marks]] > blocks[marks + 1]
        events = np.append(markup.open_event[is_involved], np.array(others, dtype=np.int32))
        if any(sign in markup.xml for sign in _SIGNS_OF_BROKEN_LINES):
            places = [found.start() for found in BROKEN_LINE.finditer(markup.xml)]
            events = np.append(events, markup.event_start.searchsorted(places) - 1)
        if not len(events):
            return EMPTY, EMPTY
        is_edge = (self.seam == Seam.BLOCK) | (self.seam == Seam.LINE)
        whole = np.flatnonzero(_enclose(role))
        is_edge &= (
            covered(markup.open_event[whole] + 1, markup.close_event[whole], len(is_edge)) <= 0
        )
        is_edge[0] = True
        edges = np.append(np.flatnonzero(is_edge), len(is_edge))
        chosen = distinct(edges.searchsorted(events, "right"))
        return edges[chosen - 1], edges[chosen]
