"""Saxon's messages as errors with a line and a column."""

import re
from textwrap import shorten
from urllib.parse import unquote

from core.errors import InputError

_LINE = re.compile(r"on line (\d+)")
_COLUMN = re.compile(r"column (\d+)|at char (\d+)")
_DATA_URI = re.compile(r"(?:data:application/)?xml;file=([^;]*);\S*")
_UNKNOWN_FUNCTION = re.compile(r"function named Q\{[^}]*\}([\w.-]+)")
_UNEXPECTED = re.compile(r"Unexpected token `?([^\s`]+)")
_AT_IMPORT = re.compile(r"at xsl:(import|include) ")
_HEADING = re.compile(r"^ ?(?:Static |Type |Syntax )?[Ee]rror\b.*\n", re.MULTILINE)


def read_fault(message: str, log: str = "") -> InputError:
    """A message is a heading that says where, and then the cause. The log may have both."""
    if not _HEADING.match(message) and (logged := list(_HEADING.finditer(log))):
        message = log[logged[-1].start() :]
    # Of several, the innermost: the file that an import brought in, not the import.
    headings = list(_HEADING.finditer(message))
    at = next((at for at, one in enumerate(headings) if not _AT_IMPORT.search(one[0])), 0)
    if headings:
        ends = [*(one.start() for one in headings[1:]), len(message)]
        message = message[headings[at].start() : ends[at]]
    heading = found[0] if (found := _HEADING.match(message)) else ""
    cause = message.removeprefix(heading).partition("\n  In ")[0]
    # A heading may quote the query in braces.
    place = heading.rpartition("}")[2]
    line, column, file = _LINE.search(place), _COLUMN.search(place), _DATA_URI.search(place)
    return InputError(
        shorten(_DATA_URI.sub(lambda uri: unquote(uri[1]), cause), 500),
        unquote(file[1]) if file else "",
        int(line[1]) if line else None,
        int(column[1] or column[2]) if column else None,
    )


def with_place(error: InputError, query: str) -> InputError:
    """Saxon points past a token that it did not expect, and not at all to an unknown function."""
    if error.column and (token := _UNEXPECTED.search(error.cause)):
        line = query.split("\n")[(error.line or 1) - 1]
        column = line.rfind(token[1], 0, error.column) + 1 or error.column
        return InputError(error.cause, line=error.line, column=column)
    unknown = _UNKNOWN_FUNCTION.search(error.cause)
    call = unknown and re.search(rf"(?<![\w.-]){re.escape(unknown[1])}\s*[(#]", query)
    if error.column or not call:
        return error
    before = query[: call.start()].split("\n")
    return InputError(error.cause, line=len(before), column=len(before[-1]) + 1)
