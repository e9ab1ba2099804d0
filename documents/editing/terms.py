"""Edits of a classification's tree, for people who never see its XML."""

from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from documents.access.rules import Access
from documents.editing.editor import Editor, editing, opening_tag
from documents.editing.elements import put
from documents.editing.fragments import Fragment, parse_fragment, to_stored
from documents.editing.sites import Site, gap_after, gap_before
from documents.models import Document, Edit, NodeKind, Operation, OutlineNode
from documents.outline.paper_form import level_tag
from documents.profiles.labels import LABEL_LENGTH
from documents.storage.flags import DUMMY
from documents.storage.markup import end_tag

POSITIONS = {
    "inside": Operation.APPEND,
    "before": Operation.INSERT_BEFORE,
    "after": Operation.INSERT_AFTER,
}


def add_term(
    document: Document,
    target: int,
    label: str,
    code: str = "",
    position: str = "inside",
    *,
    user: Any = None,
    if_match: str | None = None,
    widen_access: bool = False,
) -> Edit:
    """`target` is the key of the outline node that the term goes inside, before or after."""
    label, code = _label(label), _clean(code)
    with editing(document, user, if_match, widen_access) as editor:
        term = etree.Element("term", {"code": code} if code else {})
        term.text = label
        ids = editor.numbered(np.zeros(1, dtype=np.int32))
        _place(editor, term, ids, _term(editor, target), position)
        return editor.finish(Operation.ADD_TERM, ids.item(0), label)


def rename_term(
    document: Document,
    node: int,
    label: str | None = None,
    code: str | None = None,
    *,
    user: Any = None,
    if_match: str | None = None,
    widen_access: bool = False,
) -> Edit:
    """What is None stays as it is."""
    with editing(document, user, if_match, widen_access) as editor:
        term = _term(editor, node)
        site = editor.site(term.source_element)
        tag, text = opening_tag(site), site.leading_text
        label = term.label if label is None else _label(label)
        if label != term.label:
            text = text.replace(text.strip(), escape(label), 1)
        if code is not None and (code := _clean(code)) != term.code:
            tag = _with_code(site, code)
        editor.set_opening(site, tag, text)
        summary = label if label == term.label else f"{term.label} → {label}"
        return editor.finish(Operation.RENAME_TERM, site.element, summary)


def move_term(
    document: Document,
    node: int,
    target: int,
    position: str = "inside",
    *,
    user: Any = None,
    if_match: str | None = None,
    widen_access: bool = False,
) -> Edit:
    """With the terms below it. All keep their keys, numbers and synonyms."""
    with editing(document, user, if_match, widen_access) as editor:
        term, destination = _term(editor, node), _term(editor, target)
        if term.lft <= destination.lft <= term.rght:
            raise InputError(_("A term cannot move to itself or to a term below it."))
        site = editor.site(term.source_element)
        fragment = _remove(editor, site)
        moved = parse_fragment(fragment.xml, site.scope)
        # It would name the old parent.
        moved.attrib.pop("etid", "")
        _place(editor, moved, fragment.ids, destination, position)
        return editor.finish(Operation.MOVE_TERM, site.element, term.label)


def remove_term(
    document: Document,
    node: int,
    *,
    user: Any = None,
    if_match: str | None = None,
    widen_access: bool = False,
) -> Edit:
    """With the terms below it."""
    with editing(document, user, if_match, widen_access) as editor:
        term = _term(editor, node)
        _remove(editor, editor.site(term.source_element))
        return editor.finish(Operation.REMOVE_TERM, term.source_element, term.label)


def _term(editor: Editor, key: int) -> OutlineNode:
    if not editor.document.is_classification:
        raise InputError(_("This document is not a classification. Edit its XML instead."))
    node = Access.everything().node(key, editor.document)
    if node.dummy_id == NodeKind.DUMMY:
        raise InputError(_("A dummy is no term: it comes and goes with the alignment."))
    return node


def _clean(text: str) -> str:
    text = " ".join(text.split())
    if any(character < " " or "\ud800" <= character <= "\udfff" for character in text) or (
        {"\ufffe", "\uffff"} & set(text)
    ):
        raise InputError(_("A label or a code cannot hold control characters."))
    if len(text) > LABEL_LENGTH:
        raise InputError(_("A label or a code has at most %d characters.") % LABEL_LENGTH)
    return text


def _label(text: str) -> str:
    if not (label := _clean(text)):
        raise InputError(_("A term needs a label."))
    return label


def _with_code(site: Site, code: str) -> str:
    element = parse_fragment(opening_tag(site) + end_tag(site.start_tag), site.scope)
    if code:
        element.set("code", code)
    else:
        element.attrib.pop("code", "")
    return to_stored(element, site.scope).removesuffix("/>") + ">"


def _remove(editor: Editor, site: Site) -> Fragment:
    """Also removes the dummies that the XML spells out only for this term."""
    fragment, above = None, site.ancestors
    while True:
        siblings = site.parent and (
            gap_before(site.document, site.start).sibling
            or gap_after(site.document, site.stop).sibling
        )
        removed = editor.remove(site)
        fragment = fragment or removed
        if siblings or not above[-1].flags & DUMMY:
            return fragment
        site, above = editor.site(above[-1].id), above[:-1]


def _place(
    editor: Editor, term: etree._Element, ids: np.ndarray, target: OutlineNode, position: str
) -> None:
    site, operation = editor.site(target.source_element), POSITIONS[position]
    is_inside = operation == Operation.APPEND
    _set_levels(term, site.depth + is_inside, is_top=True)
    xml = to_stored(term, site.inner_scope if is_inside else site.scope)
    put(editor, site, operation, Fragment(xml, ids))


def _set_levels(element: etree._Element, level: int, is_top: bool = False) -> None:
    namespace, brace, name = element.tag.rpartition("}")
    if is_top or name.startswith("level_"):
        element.tag = namespace + brace + level_tag(level)
        if "depth_id" in element.attrib:
            element.set("depth_id", str(level))
    for child in element.iterchildren(etree.Element):
        _set_levels(child, level + 1)
