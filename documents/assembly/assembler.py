"""Turns sources that refer to other files into sources that hold what they referred to."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import mkdtemp

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError
from core.files.archives import blaming
from core.files.sources import Listing, Source
from core.processes.scratch import scratch_folder
from documents.assembly import xinclude
from documents.assembly.dita import resolve_references
from documents.assembly.dita_keys import KeySpaces
from documents.assembly.files import Files, location
from documents.storage.markup import Markup

_SIGNS = [
    sign.encode(encoding)
    for sign in (*xinclude.NAMESPACES, "conref", "keyref", "xi:include")
    for encoding in ("ascii", "utf-16-le")
]

_EXTERNAL_ENTITY = re.compile(rb"<!ENTITY\s+[^%\s]+\s+(?:SYSTEM|PUBLIC)")


@dataclass(frozen=True)
class AssembledSource(Source):
    warnings: tuple[str, ...] = ()


def assembly_warnings(source: Source, markup: Markup) -> list[str]:
    """What the report of an import says about a window's references to other files."""
    if isinstance(source, AssembledSource):
        return list(source.warnings)
    has_includes = "include" in markup.names and any(
        one in markup.xml for one in xinclude.NAMESPACES
    )
    if has_includes or ' conref="' in markup.tag_text or 'keyref="' in markup.tag_text:
        return [_("It refers to parts in other files. The option --assemble takes them in.")]
    return []


@contextmanager
def assembled(listing: Listing, repair: bool) -> Iterator[Listing]:
    """A file that another includes whole is then a part of that one, and no document."""
    result = replace(listing, sources=[], skipped=[*listing.skipped], failures=[*listing.failures])
    spaces = KeySpaces(listing.sources, repair)
    owners: dict[Path, str] = {}
    done: list[Source | InputError] = []
    with scratch_folder() as scratch:
        for source in listing.sources:
            if not _may_refer(source):
                done.append(source)
                continue
            try:
                with blaming(source.name):
                    files = Files(source, repair)
                    done.append(_assemble(source, files, spaces, Path(mkdtemp(dir=scratch))))
                owners |= dict.fromkeys(files.whole_parts, source.name)
            except InputError as error:
                done.append(_of_document(error, source.name))
        for source, outcome in zip(listing.sources, done, strict=True):
            if owner := owners.get(location(source)):
                result.skipped.append((source.name, _("a part of %s") % owner))
            elif isinstance(outcome, InputError):
                result.failures.append(outcome)
            else:
                result.sources.append(outcome)
        yield result


def _of_document(error: InputError, name: str) -> InputError:
    """The fault may lie in a part, but it is the document that fails."""
    return error if error.file == name else type(error)(str(error), name)


def _may_refer(source: Source) -> bool:
    with source.path.open("rb") as file:
        tail = b""
        while chunk := file.read(limits.MB):
            if any(sign in tail + chunk for sign in _SIGNS) or _EXTERNAL_ENTITY.search(chunk):
                return True
            tail = chunk[-100:]
    return False


def _assemble(source: Source, files: Files, spaces: KeySpaces, folder: Path) -> Source:
    root = deepcopy(files.tree(files.home))
    with files.entering(files.home, ""):
        xinclude.resolve_includes(root, files.home, files)
    resolve_references(root, files, spaces.of(source, files.home))
    xml = etree.tostring(root, encoding="unicode", with_tail=False)
    path = folder / source.path.name
    declaration = '<?xml version="1.0" encoding="UTF-8"?>\n'
    path.write_bytes(f"{declaration}{files.reader.prolog}{xml}{files.reader.epilog}".encode())
    moved = replace(source, path=path, folder=files.home.parent, encoding="")
    return AssembledSource(**vars(moved), warnings=tuple(dict.fromkeys(files.warnings)))
