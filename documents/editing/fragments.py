"""Typed XML, turned into text that can stand at one place of a stored document."""

import hashlib
import re
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.arrays import Ints
from core.errors import InputError, LimitError
from documents.parsers.reader import parse_text
from documents.storage.markup import read_tag, unescape

# In characters. An edit is held in memory; anything larger is a file to import.

Scope = dict[str, str]  # Namespaces by prefix, with "" for the default.

_FIRST_TAG = re.compile(
    r"""(?:[\s\ufeff]|<\?.*?\?>|<!--.*?-->)*+<[^\s/>!?]+(?P<rest>(?:[^>"']|"[^"]*"|'[^']*')*+)""",
    re.DOTALL,
)


class Fragment(NamedTuple):
    """Stored text, and the ids of the elements that start in it."""

    xml: str
    ids: Ints

    @property
    def digest(self) -> str:
        content = self.xml.encode() + self.ids.astype("<i4").tobytes()
        return hashlib.blake2b(content, digest_size=16).hexdigest()


def scope_of(start_tags: list[str]) -> Scope:
    declared = (pair for tag in start_tags for pair in read_tag(tag).declarations)
    return {"": ""} | {prefix: unescape(uri) for prefix, uri in declared}


def read_typed(xml: str, scope: Scope) -> str:
    """One element as it is stored. Its names mean what they would mean if typed in the file."""
    if len(xml) > limits.EDIT_LENGTH:
        raise LimitError(_("An edit holds at most %d characters of XML.") % limits.EDIT_LENGTH)
    root = _parse_in_scope(xml, scope)
    if root.getprevious() is not None or root.getnext() is not None:
        raise InputError(_("Put comments and processing instructions inside the element."))
    return to_stored(root, scope)


def _parse_in_scope(xml: str, scope: Scope) -> etree._Element:
    # The default namespace needs no declaring: the text inherits it where it is put.
    first = _FIRST_TAG.match(xml)
    if first is None:
        return parse_text(xml)
    own = re.findall(r"\sxmlns:([^\s=]+)\s*=", first["rest"])
    lent = "".join(
        f" xmlns:{prefix}={quoteattr(uri)}"
        for prefix, uri in scope.items()
        if prefix and prefix not in own
    )
    at = first.start("rest")
    try:
        return parse_text(xml[:at] + lent + xml[at:])
    except InputError as error:
        column = at - xml.rfind("\n", 0, at)
        if error.line == xml.count("\n", 0, at) + 1 and (error.column or 0) > column:
            error.column = max((error.column or 0) - len(lent), column)
        raise


def to_stored(root: etree._Element, scope: Scope) -> str:
    """Without the declarations that only repeat the scope."""
    xml = etree.tostring(root, encoding="unicode", with_tail=False)
    end = xml.index(">") + 1
    tag = xml[:end]
    for prefix, uri in read_tag(tag).declarations:
        if scope.get(prefix) == unescape(uri):
            tag = tag.replace(f' xmlns{":" if prefix else ""}{prefix}="{uri}"', "", 1)
    return tag + xml[end:]


def parse_stored(xml: str) -> etree._Element:
    return etree.fromstring(xml, etree.XMLParser(huge_tree=True, collect_ids=False))


def parse_fragment(xml: str, scope: Scope) -> etree._Element:
    """A stored element, with the prefixes of its scope."""
    lent = "".join(f" xmlns:{prefix}={quoteattr(uri)}" for prefix, uri in scope.items() if prefix)
    return parse_stored(f"<scope{lent}>{xml}</scope>")[0]
