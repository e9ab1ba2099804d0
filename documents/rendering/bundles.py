"""A stylesheet of several files. Saxon may open none, so each travels inside its address."""

import posixpath
import re
from base64 import b64encode
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError, LimitError
from core.files.sources import find_sources
from core.files.text import read_text

XSL = "{http://www.w3.org/1999/XSL/Transform}"

_STYLESHEETS = (".xsl", ".xslt")
_IMPORT = re.compile(r"""(<[\w.-]*:?(?:import|include)\s[^>]*?\bhref\s*=\s*["'])([^"']+)""")
_READ = re.compile(r"""(\b(?:document|doc|doc-available)\(\s*["'])([^"']+)""")
_NOT_TEXT = re.compile(r"<!--.*?-->|^\s*<\?xml\s[^>]*>", re.DOTALL)


class Bundle(NamedTuple):
    source: str
    files: dict[str, str] = {}  # By their paths from the main file's folder.
    parameters: dict[str, str] = {}


def read_parameters(text: str) -> dict[str, str]:
    parameters = {}
    for number, line in enumerate(text.splitlines(), 1):
        if found := re.fullmatch(r"\s*([^\W\d][\w.-]*)\s*=\s*(.*?)\s*", line):
            parameters[found[1]] = found[2]
        elif line.strip():
            raise InputError(_("Write a parameter as name=value."), line=number)
    return parameters


def read_bundle(archive: Path, main: str = "") -> Bundle:
    """The main file is the one named, or else the only stylesheet that no other imports."""
    texts, size = {}, 0
    for listing in find_sources([archive]):
        for source in listing.sources:
            if source.name.lower().endswith((*_STYLESHEETS, ".xml")):
                size += source.path.stat().st_size
                _check_size(size)
                texts[source.name] = read_text(source)[0]
    stylesheets = [name for name in texts if name.lower().endswith(_STYLESHEETS)]
    imported = {
        _resolved(name, href) for name in stylesheets for _tag, href in _IMPORT.findall(texts[name])
    }
    tops = [name for name in stylesheets if name not in imported]
    named = [name for name in stylesheets if f"/{name}".endswith(f"/{main}")] if main else tops
    if not stylesheets:
        raise InputError(_("The archive holds no .xsl file."), archive.name)
    if len(named) != 1:
        cause = _("Name the main file, such as one of these: %s.")
        raise InputError(cause % ", ".join(sorted(named or tops or stylesheets)[:10]), archive.name)
    source, folder = texts.pop(named[0]), "/" + posixpath.dirname(named[0])
    return Bundle(source, {posixpath.relpath(f"/{name}", folder): texts[name] for name in texts})


def as_one_text(bundle: Bundle) -> str:
    return _inlined("", bundle.source, bundle.files, (), {})


def _inlined(
    name: str, text: str, files: dict[str, str], above: tuple[str, ...], done: dict[str, str]
) -> str:
    # Each line stays where it is, for the sake of errors.
    text = _NOT_TEXT.sub(lambda found: "\n" * found[0].count("\n"), text)
    try:
        etree.fromstring(text.encode(), etree.XMLParser(resolve_entities="internal"))
    except etree.XMLSyntaxError as error:
        raise InputError(error.msg.partition(", line ")[0], name, *error.position) from None
    size = len(text)

    def inline(found: re.Match[str]) -> str:
        nonlocal size
        path, line = _resolved(name, found[2]), text.count("\n", 0, found.start()) + 1
        if path not in files or path in (*above, name):
            if found.re is _READ:
                return found[0]
            cause = _("“%s” imports itself.") if path in files else _("There is no file “%s”.")
            raise InputError(cause % found[2], name, line)
        if path not in done:
            content = _inlined(path, files[path], files, (*above, name), done).encode()
            label = quote(path, safe="")
            done[path] = f"data:application/xml;file={label};base64,{b64encode(content).decode()}"
        size += len(done[path])
        _check_size(size // 4)  # Each level of imports adds a third.
        return found[1] + done[path]

    if name and not name.lower().endswith(_STYLESHEETS):
        return text
    return _READ.sub(inline, _IMPORT.sub(inline, text))


def _resolved(importer: str, href: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), unquote(href)))


def _check_size(size: int) -> None:
    if size > limits.STYLESHEET_BYTES:
        cause = _("The stylesheet's files are larger than %d MB.")
        raise LimitError(cause % (limits.STYLESHEET_BYTES // limits.MB))
