"""The five edits of XML."""

from typing import Any

import numpy as np
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from documents.editing.continuity import continued_ids
from documents.editing.corrections import corrected_xml
from documents.editing.editor import Editor, editing
from documents.editing.fragments import Fragment, parse_fragment, read_typed
from documents.editing.sites import Site
from documents.models import Document, Edit, Operation
from documents.storage.markup import MARKUP, read_tag, unescape

ELEMENT_OPERATIONS = [
    Operation.INSERT_BEFORE.value,
    Operation.INSERT_AFTER.value,
    Operation.APPEND.value,
    Operation.REPLACE.value,
    Operation.REMOVE.value,
]
SUMMARY_LENGTH = 100


def edit_document(
    document: Document,
    operation: str,
    element: int,
    xml: str | None = None,
    *,
    text: str | None = None,
    user: Any = None,
    if_match: str | None = None,
    widen_access: bool = False,
) -> Edit:
    """Returns the history's new entry, whose `element` is the new or changed one.

    A replacement may give the element's corrected `text` in place of its `xml`.
    """
    if operation not in ELEMENT_OPERATIONS:
        raise InputError(_("The operation must be one of: %s.") % ", ".join(ELEMENT_OPERATIONS))
    xml = xml or ""
    if text is not None and (xml or operation != Operation.REPLACE):
        raise InputError(_("Give text only to replace an element, and then without XML."))
    if operation != Operation.REMOVE and not xml.strip() and text is None:
        raise InputError(_("Give the XML of one element."))
    with editing(document, user, if_match, widen_access) as editor:
        site = editor.site(element)
        if operation == Operation.REMOVE:
            fragment = editor.remove(site)
        elif operation == Operation.REPLACE:
            fragment = _replacement(editor, site, xml) if text is None else _corrected(site, text)
            editor.replace(site, fragment)
        else:
            fragment = _insert(editor, site, operation, xml)
        return editor.finish(operation, fragment.ids.item(0), _summary(fragment.xml))


def _replacement(editor: Editor, site: Site, typed: str) -> Fragment:
    scope, old = site.scope, site.fragment()
    xml = read_typed(typed, scope)
    ids = continued_ids(parse_fragment(old.xml, scope), old.ids, parse_fragment(xml, scope))
    return Fragment(xml, editor.numbered(ids))


def _corrected(site: Site, text: str) -> Fragment:
    old = site.fragment()
    # Parsed again, so that an emptied element is written as an import would write it.
    return Fragment(read_typed(corrected_xml(old.xml, text), site.scope), old.ids)


def _insert(editor: Editor, site: Site, operation: str, typed: str) -> Fragment:
    scope = site.inner_scope if operation == Operation.APPEND else site.scope
    xml = read_typed(typed, scope)
    count = sum(1 for _element in parse_fragment(xml, scope).iter(etree.Element))
    fragment = Fragment(xml, editor.numbered(np.zeros(count, dtype=np.int32)))
    put(editor, site, operation, fragment)
    return fragment


def put(editor: Editor, site: Site, operation: str, fragment: Fragment) -> None:
    if operation == Operation.APPEND:
        editor.append(site, fragment)
    elif site.parent is None:
        raise InputError(_("Nothing can stand beside the root: a document has only one."))
    else:
        editor.insert(site.start if operation == Operation.INSERT_BEFORE else site.stop, fragment)


def _summary(xml: str) -> str:
    name = read_tag(xml[: xml.index(">") + 1]).qualified_name
    words = unescape(" ".join(MARKUP.split(xml, maxsplit=200)[2:-1:2])).split()
    return Truncator(" ".join([f"<{name}>", *words[:SUMMARY_LENGTH]])).chars(SUMMARY_LENGTH)
