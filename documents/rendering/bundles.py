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
from core.files.archives import Allowance, blaming, is_zip, members
from core.files.encodings import codec_named, decoded, marked_encoding
from core.files.sources import storable
from documents.models import Stylesheet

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


def stored_bundle(stylesheet: Stylesheet) -> Bundle:
    return Bundle(stylesheet.xslt, stylesheet.files, read_parameters(stylesheet.parameters))


def read_bundle(archive: Path, main: str = "") -> Bundle:
    """The main file is the one named, or else the only stylesheet that no other imports."""
    with blaming(archive.name):
        if not is_zip(archive):
            _check_size(archive.stat().st_size)
            return Bundle(_decode(archive.read_bytes()))
        texts = _unpacked(archive)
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


def _unpacked(archive: Path) -> dict[str, str]:
    texts, size = {}, 0
    for member in members(archive, Allowance(archive.stat().st_size)):
        is_hidden = any(step.startswith((".", "__MACOSX")) for step in member.name.split("/"))
        is_xml = member.name.lower().endswith((*_STYLESHEETS, ".xml"))
        if member.content and is_xml and not is_hidden:
            content = member.content.read(limits.STYLESHEET_BYTES - size + 1)
            _check_size(size := size + len(content))
            with blaming(member.name):
                texts[storable(member.name)] = _decode(content)
    return texts


def _decode(content: bytes) -> str:
    declared = re.match(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", content)
    codec = marked_encoding(content) or codec_named(declared[1].decode() if declared else "utf-8")
    text = "".join(decoded([content], codec)).lstrip("\ufeff")
    if "\0" in text:
        raise InputError(_("This is not a text file."))
    return text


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
