"""Saxon's messages as errors with a line and a column."""

import re
from textwrap import shorten
from urllib.parse import unquote

from core.errors import InputError

_LINE = re.compile(r"on line (\d+)")
_COLUMN = re.compile(r"column (\d+)|at char (\d+)")
_FILE = re.compile(r"data:[\w/+]+;file=([^;]*);")
_DATA_URI = re.compile(r"data:[\w/+]+;file=([^;]*);\S*")
_HEADING = re.compile(r"\s*(?:Static |Type |Syntax )?[Ee]rror\b.*\n")


def read_fault(message: str, log: str = "") -> InputError:
    """A message is a heading that says where, and then the cause. The log may have both."""
    if not _HEADING.match(message) and (logged := list(_HEADING.finditer(log))):
        message = log[logged[-1].start() :]
    heading = found[0] if (found := _HEADING.match(message)) else ""
    cause = message.removeprefix(heading).partition("\n  In ")[0]
    # A heading may quote the query in braces.
    place = heading.rpartition("}")[2]
    line, column, file = _LINE.search(place), _COLUMN.search(place), _FILE.search(place)
    return InputError(
        shorten(_DATA_URI.sub(lambda uri: unquote(uri[1]), cause), 500),
        unquote(file[1]) if file else "",
        int(line[1]) if line else None,
        int(column[1] or column[2]) if column else None,
    )
