"""Gives each element of a window its role, by its name and by the text around it."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

import numpy as np

from core.arrays import Ints, Mask, distinct, offsets
from documents.storage.flags import BLOCK, DUMMY, MIXED, NODE, RANK_SHIFT
from documents.storage.marks import NodeMark
from documents.storage.markup import Markup, Tag, unescape
from documents.storage.roles import DETAIL_SHIFT, DETAILS, ROLE_SHIFT, Role, RoleSet
from documents.text.roles import RoleTable, Selector

_hold_text = RoleSet(Role.PARAGRAPH, Role.LINE, Role.INLINE)
_are_blocks = RoleSet(Role.BLOCK, Role.PARAGRAPH, Role.LINE)
_are_inline = RoleSet(Role.STYLE, Role.WORD, Role.BREAK, Role.JOIN)
# What each role becomes between blocks.
_OUT_OF_TEXT = np.arange(len(Role), dtype=np.int32)
_OUT_OF_TEXT[[Role.ASIDE, Role.MARK, Role.OPTIONAL]] = Role.APART
_OUT_OF_TEXT[Role.INLINE] = Role.PARAGRAPH


def assign_roles(
    table: RoleTable, markup: Markup, marks: Iterable[NodeMark], mixed: Ints | None = None
) -> Ints:
    """The flags of each element. `mixed` names elements whose own text may lie elsewhere."""
    flags = np.zeros(len(markup.depth), dtype=np.int32)
    written = np.flatnonzero(markup.text_length)
    is_blank = np.fromiter(map(str.isspace, filter(None, markup.texts)), bool, len(written))
    flags[markup.text_owner[written[~is_blank]]] = MIXED
    if mixed is not None:
        flags[mixed] = MIXED
    is_mixed = flags > 0
    for mark in marks:
        flags[mark.ordinal] |= NODE | mark.rank << RANK_SHIFT | DUMMY * mark.is_dummy

    role, detail = _stated(table, markup)
    stands_alone = (flags & NODE) > 0
    stands_alone[0] = True
    is_doubtful = np.array([name.lower() in table.doubtful for name in markup.names])[markup.name]
    is_doubtful[0] = False
    doubted = np.flatnonzero(is_doubtful & ~(is_mixed | (role != Role.UNKNOWN))[markup.parent])
    stated, role[doubted] = role[doubted], Role.UNKNOWN
    role[stands_alone & (role == Role.INLINE)] = Role.PARAGRAPH
    role[stands_alone & (role > Role.LINE) & (role < Role.ATTRIBUTE)] = Role.BLOCK
    is_block = _place(markup, role, is_mixed, stands_alone)
    role[doubted] = np.where(is_block[doubted], role[doubted], stated)
    return flags | is_block * np.int32(BLOCK) | role << ROLE_SHIFT | detail << DETAIL_SHIFT


def _place(markup: Markup, role: Ints, is_mixed: Mask, stands_alone: Mask) -> Mask:
    """Which elements are blocks. Changes each role to the one that holds in its place."""
    parent = markup.parent
    may_flow = ~(_are_blocks(role) | stands_alone)
    is_choice = role == Role.CHOICE
    holds_text = _hold_text(role) | (may_flow & (role != Role.UNKNOWN) & is_mixed[parent])
    if is_choice.any():
        lines = offsets(role == Role.LINE)
        holds_text |= is_choice & (lines[markup.end] > lines[:-1])
    pending = np.flatnonzero(may_flow & ~holds_text)
    while (is_reached := holds_text[parent[pending]]).any():
        holds_text[pending[is_reached]] = True
        pending = pending[~is_reached]
    in_text = may_flow & (is_mixed | holds_text)[parent]
    is_inline = in_text | _are_inline(role)

    # Between blocks the readings of a choice are blocks, unless they are lines.
    if (is_loose := is_choice & ~holds_text).any():
        role[is_loose] = Role.BLOCK
        readings = is_loose[parent] & may_flow
        role[readings & (role < Role.ATTRIBUTE)], is_inline[readings] = Role.BLOCK, False
    role[~is_inline] = _OUT_OF_TEXT[role[~is_inline]]
    role[is_inline & (role == Role.UNKNOWN)] = Role.INLINE
    return ~is_inline | (role == Role.ASIDE)


def _stated(table: RoleTable, markup: Markup) -> tuple[Ints, Ints]:
    """Each element's role by the table, and its detail."""
    rules = list(map(table.rules_of, markup.names))
    role = _given(markup, [some.roles for some in rules])
    detail = _given(markup, [some.weights for some in rules])
    for name, some in enumerate(rules):
        for selector, _role in some.sources:
            elements = _selected(markup, name, selector)
            tags = (markup.tags[tag] for tag in markup.element_tag[elements].tolist())
            index = np.array([_index_of(tag, selector.source) for tag in tags], dtype=np.int32)
            elements, index = elements[index < DETAILS], index[index < DETAILS]
            joins = np.isin(role[elements], (Role.JOIN, Role.JOINED_ATTRIBUTE))
            role[elements] = np.where(joins, Role.JOINED_ATTRIBUTE, Role.ATTRIBUTE)
            detail[elements] = index
    return role, detail


def _given(markup: Markup, rules: list[list[tuple[Selector, int]]]) -> Ints:
    """`rules` has those of each name, with the ones that have conditions last."""
    by_name, conditional = [0] * len(rules), []
    for name, some in enumerate(rules):
        for selector, value in some:
            if selector.conditions:
                conditional.append((name, selector, value))
            else:
                by_name[name] = value
    values = np.array(by_name, dtype=np.int32)[markup.name]
    for name, selector, value in conditional:
        values[_selected(markup, name, selector)] = value
    return values


def _selected(markup: Markup, name: int, selector: Selector) -> Ints:
    elements = np.flatnonzero(markup.name == name)
    if selector.parent:
        fits = np.array([fnmatchcase(one.lower(), selector.parent) for one in markup.names])
        elements = elements[fits[markup.name[markup.parent[elements]]] & (elements > 0)]
    if selector.attribute:
        tags = markup.element_tag[elements]
        fits = np.zeros(len(markup.tags), dtype=bool)
        attribute, value = selector.attribute, selector.value
        fitting = [
            tag
            for tag in distinct(tags).tolist()
            for key, written in markup.tags[tag].attributes
            if key.endswith(attribute) and value in (None, unescape(written))
            if key.rpartition(":")[2] == attribute
        ]
        fits[fitting] = True
        elements = elements[fits[tags]]
    return elements


def _index_of(tag: Tag, attribute: str) -> int:
    names = [name.rpartition(":")[2] for name, _value in tag.attributes]
    return names.index(attribute) if attribute in names else DETAILS
