"""Undoes any edit that no later edit has built on. The undo is an edit, and can be undone."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from core.errors import NotFoundError
from core.packing import from_steps, unpack_text
from documents.access.rules import MAX_KEY
from documents.editing.editor import Editor, Step, editing, opening_tag
from documents.editing.fragments import Fragment
from documents.editing.imports import undo_import
from documents.editing.sites import Gap, Site, gap_after, gap_before, shifted
from documents.editing.undoable import ConflictError, find_undoable, require_as_left
from documents.models import Document, Edit, Operation
from documents.outline.remains import Remains
from documents.storage.partition_rows import Place


def undo_edit(
    document: Document,
    key: int,
    *,
    user: Any = None,
    if_match: str | None = None,
    widen_access: bool = False,
) -> Edit:
    if 0 <= key <= MAX_KEY and document.edits.filter(pk=key, differences__isnull=False).exists():
        return undo_import(document, key, user, if_match, widen_access)
    with editing(document, user, if_match, widen_access) as editor:
        edit = find_undoable(editor.document, key, user)
        reversal = json.loads(unpack_text(edit.reversal))
        editor.outline.recall(Remains.from_json(reversal["remains"]))
        for step in reversal["steps"]:
            _ACTIONS[step["action"]](editor, step)
        return editor.finish(Operation.UNDO, edit.element, edit.summary, undoes=edit)


def _site(editor: Editor, element: int) -> Site:
    try:
        return editor.site(element)
    except NotFoundError:
        raise ConflictError(_("A later edit removed this part. Undo that one first.")) from None


def _fragment(step: Step) -> Fragment:
    return Fragment(step["xml"], from_steps(np.array(step["ids"], dtype=np.int32)))


def _remove(editor: Editor, step: Step) -> None:
    site = _site(editor, step["element"])
    require_as_left(site.fragment().digest == step["digest"])
    editor.remove(site)


def _replace(editor: Editor, step: Step) -> None:
    site = _site(editor, step["element"])
    require_as_left(site.fragment().digest == step["digest"])
    require_as_left((site.depth, site.scope) == (step["depth"], step["scope"]))
    editor.replace(site, _fragment(step))


def _opening(editor: Editor, step: Step) -> None:
    site = _site(editor, step["element"])
    tag, text = step["expected"]
    require_as_left(opening_tag(site) == tag and site.leading_text.strip() == text.strip())
    old_tag, old_text = step["old"]
    if site.leading_text != text:  # The indentation has changed with its children.
        old_text = site.leading_text.replace(text.strip(), old_text.strip(), 1)
    editor.set_opening(site, old_tag, old_text)


def _restore(editor: Editor, step: Step) -> None:
    parent = _site(editor, step["parent"])
    require_as_left((parent.depth + 1, parent.inner_scope) == (step["depth"], step["scope"]))
    if parent.is_empty:
        editor.append(parent, _fragment(step))
        return
    for place in _former_places(editor, parent, step):
        editor.insert(place, _fragment(step))
        return
    require_as_left(False)


def _former_places(editor: Editor, parent: Site, step: Step) -> Iterator[Place]:
    """By its relative position: beside either sibling, or else at the parent's edge."""
    document = editor.document.pk
    (previous, lead), (following, trail) = step["before"], step["after"]
    if sibling := _child(editor, parent, previous):
        yield from _past(gap_after(document, sibling.stop), lead)
    if sibling := _child(editor, parent, following):
        yield from _short_of(gap_before(document, sibling.start), trail)
    if previous is None:
        gap = gap_after(document, parent.content_start)
        # A label that has grown since must not be split.
        rest = gap.text[len(lead) :]
        if not rest.strip() or (trail.strip() and rest.startswith(trail)):
            yield from _past(gap, lead)
    if following is None:
        yield from _short_of(gap_before(document, parent.content_stop), trail)


def _child(editor: Editor, parent: Site, element: int | None) -> Site | None:
    try:
        site = editor.site(element or 0)
    except NotFoundError:
        return None
    return site if site.parent == parent.element else None


def _past(gap: Gap, lead: str) -> Iterator[Place]:
    if gap.text.startswith(lead):
        yield shifted(gap.start, len(lead))


def _short_of(gap: Gap, trail: str) -> Iterator[Place]:
    rest = gap.text.removesuffix(trail)
    if gap.text.endswith(trail) and not re.search(r"&#?\w*\Z", rest):
        yield shifted(gap.start, len(rest))


_ACTIONS = {"remove": _remove, "replace": _replace, "opening": _opening, "restore": _restore}
