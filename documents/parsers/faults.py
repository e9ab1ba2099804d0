"""The parser's complaints, in words that say what to do."""

import re
from typing import Any

from django.utils.translation import gettext as _
from lxml.etree import ErrorTypes

from core import limits
from core.errors import InputError, LimitError
from documents.parsers.entities import Definitions

_CHARACTER_FAULTS = {
    ErrorTypes.ERR_INVALID_CHAR,
    ErrorTypes.ERR_NAME_REQUIRED,
    ErrorTypes.ERR_ENTITYREF_SEMICOL_MISSING,
    ErrorTypes.ERR_INVALID_DEC_CHARREF,
    ErrorTypes.ERR_INVALID_HEX_CHARREF,
    ErrorTypes.ERR_RESERVED_XML_NAME,
    ErrorTypes.ERR_LT_IN_ATTRIBUTE,
    ErrorTypes.ERR_UNDECLARED_ENTITY,
}


class MalformedError(InputError):
    is_repairable = False
    lacks_single_root = False
    lacks_prefix = False


def too_deep(line: int | None) -> LimitError:
    return LimitError(_("Elements are nested more than %d deep.") % limits.NESTING, line=line)


def no_root(found_instead: bytes, line: int) -> MalformedError:
    if found_instead[:9].upper() == b"<!DOCTYPE":
        return MalformedError(_("The DOCTYPE is not well-formed."), line=line)
    if not found_instead:
        return MalformedError(_("This is empty: there is no element."), line=line)
    if found_instead.startswith(b"<"):
        return MalformedError(_("The XML is cut short or not well-formed."), line=line)
    return MalformedError(_("This is not XML: it does not start with an element."), line=line)


def explain(entry: Any, definitions: Definitions, column_shift: int = 0) -> InputError:
    """For an entry of lxml's error log. `column_shift` is what we put before the first line."""
    message = " ".join(entry.message.split())
    if "Excessive depth" in message:
        return too_deep(entry.line)
    if entry.type == ErrorTypes.ERR_ENTITY_LOOP or re.match("Maximum entity", message):
        cause = _("Its entities refer to themselves or expand to many times the size of the file.")
        return LimitError(cause, line=entry.line)
    column = entry.column - column_shift if entry.line == 1 else entry.column
    error = MalformedError(
        _cause(entry.type, message, definitions), line=entry.line, column=max(column, 1)
    )
    error.lacks_single_root = entry.type == ErrorTypes.ERR_DOCUMENT_END
    error.lacks_prefix = entry.type == ErrorTypes.NS_ERR_UNDEFINED_NAMESPACE
    error.is_repairable = (
        error.lacks_single_root
        or entry.type in _CHARACTER_FAULTS
        or _is_control_in_cdata(entry.type, message)
    )
    return error


def _is_control_in_cdata(kind: int, message: str) -> bool:
    return kind == ErrorTypes.ERR_CDATA_NOT_FINISHED and "Unregistered" in message


def _cause(kind: int, message: str, definitions: Definitions) -> str:
    if found := re.match(r"Entity '(.+)' not defined", message):
        if address := definitions.address_of(found[1]):
            return _(
                "The entity &%(name)s; stands for “%(address)s”, which is not a file of this "
                "import. Nothing outside the import is read."
            ) % {"name": found[1], "address": address}
        return _("Nothing defines the entity &%s;. Put its DTD beside the file.") % found[1]
    if found := re.search(r"invalid (?:xml)?Char value (\d+)|Char 0x(\w+) out", message):
        code = int(found[1]) if found[1] else int(found[2], 16)
        return _("XML does not allow the control character U+%04X.") % code
    if kind == ErrorTypes.ERR_INVALID_CHAR or _is_control_in_cdata(kind, message):
        return _("XML does not allow the control character here.")
    if kind == ErrorTypes.ERR_ENTITYREF_SEMICOL_MISSING or "EntityRef: no name" in message:
        return _("A bare “&” must be written as “&amp;”.")
    if message.startswith("StartTag: invalid element name"):
        return _("A “<” that starts no tag must be written as “&lt;”.")
    if kind == ErrorTypes.ERR_DOCUMENT_END:
        return _("There is no single root element: more content follows the end of the first.")
    if kind == ErrorTypes.ERR_TAG_NOT_FINISHED:
        return _("The XML is cut short (%s).") % message
    return _("The XML is not well-formed: %s.") % message.rstrip(".")
