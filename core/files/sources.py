"""From what a user names (files, folders, archives, uploads) to plain files with names."""

import filecmp
import hashlib
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import mkdtemp

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files import archives, epub
from core.files.archives import Allowance, blaming
from core.files.detection import IMAGE_SUFFIXES, office_format, reason_to_skip
from core.files.names import decode_name
from core.processes.scratch import scratch_folder

NAME_LENGTH = 500
_FILE_NAME_BYTES = 240
_CONTROL = re.compile("[\0-\x1f\x7f\ufffe\uffff]")


@dataclass(frozen=True)
class Source:
    name: str
    path: Path  # A plain, uncompressed file.
    root: Path  # DTDs and entity files are read only inside this folder.
    folder: Path | None = None  # Where the file was found, if `path` is a decompressed copy.
    encoding: str = ""  # What the user says it is in, should it state none.
    language: str = ""  # What the package that holds it states.


@dataclass
class Listing:
    sources: list[Source] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)
    failures: list[InputError] = field(default_factory=list)
    # By a source's name, the path that was named for it; and the named folders and archives.
    origins: dict[str, Path] = field(default_factory=dict)
    wholes: set[Path] = field(default_factory=set)


@contextmanager
def find_sources(paths: Iterable[Path], encoding: str = "") -> Iterator[Listing]:
    """The XML documents in files, folders and archives. Unpacked files last as long as this."""
    with scratch_folder() as scratch:
        paths = list(paths)
        finder = _Finder(Path(scratch), has_several=len(paths) > 1)
        for path in paths:
            finder.add_named(Path(path))
        yield replace(
            finder.listing,
            sources=[replace(source, encoding=encoding) for source in finder.listing.sources],
        )


@contextmanager
def open_source(path: Path) -> Iterator[Source]:
    """One file of any kind, decompressed if need be."""
    path = Path(path)
    with scratch_folder() as scratch:
        with blaming(storable(str(path))):
            if path.is_dir():
                raise InputError(_("This is a folder. Name one file."))
            _require_file(path)
        with blaming(storable(path.name)):
            allowance = Allowance(path.stat().st_size)
            source = _plain(path, path.name, path.absolute().parent, Path(scratch), allowance)
        yield source


@contextmanager
def saved_uploads(files: Iterable[UploadedFile]) -> Iterator[list[Path]]:
    """The uploads as files of one fresh folder, so that a document finds its DTD beside it."""
    with scratch_folder() as scratch:
        paths = []
        for upload in files:
            name = re.split(r"[/\\]", storable(upload.name or ""))[-1]
            path = Path(scratch, _fit_for_disk(name) if name.strip(". ") else "upload")
            if path.exists():
                raise InputError(_("Two of the uploaded files have this name."), name)
            with blaming(name), path.open("xb") as file:
                _check_size(upload.size or 0)
                file.writelines(upload.chunks())
            paths.append(path)
        yield paths


def storable(name: str) -> str:
    if re.search("[\ud800-\udfff]", name):
        parts = re.sub("[\ud800-\udc7f\udd00-\udfff]", "\ufffd", name).split("/")
        name = "/".join(decode_name(os.fsencode(part), "latin-1") for part in parts)
    name = _CONTROL.sub("\ufffd", unicodedata.normalize("NFC", name))
    return name if len(name) <= NAME_LENGTH else _shortened(name, NAME_LENGTH)


def _shortened(name: str, length: int) -> str:
    digest = hashlib.sha256(os.fsencode(name)).hexdigest()[:12]
    kept = (length - len(digest) - 2) // 2
    return f"{name[:kept]}~{digest}~{name[-kept:]}"


def _fit_for_disk(name: str) -> str:
    fits = len(os.fsencode(name)) <= _FILE_NAME_BYTES
    return name if fits else _shortened(name, _FILE_NAME_BYTES // 4)


def _require_file(path: Path) -> None:
    if not path.exists():
        raise InputError(_("There is no such file or folder."))
    if not path.is_file():
        raise InputError(_("This is not a regular file."))


def _check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise LimitError(
            _("The file is larger than the limit of %d MB.") % (limits.FILE_BYTES // limits.MB)
        )


def _plain(path: Path, name: str, root: Path, scratch: Path, allowance: Allowance) -> Source:
    folder = None
    if archives.is_compressed(path):
        name = archives.without_compression(name)
        folder = path.absolute().parent
        copy = Path(mkdtemp(dir=scratch), archives.without_compression(path.name))
        with archives.open_decompressed(path) as content:
            allowance.write(content, copy)
        path = copy
    _check_size(path.stat().st_size)
    return Source(storable(name), path.absolute(), root, folder)


class _Finder:
    def __init__(self, scratch: Path, has_several: bool) -> None:
        self.listing = Listing()
        self._has_several = has_several  # Then an image may have been named for a document's sake.
        self._scratch = scratch
        self._named: dict[str, Source] = {}
        self._open_archives: list[Allowance] = []

    def add_named(self, path: Path) -> None:
        self._origin = path
        with self._reporting(str(path)):
            if path.is_dir() or (path.is_file() and archives.is_archive(path)):
                self.listing.wholes.add(path)
            if path.is_dir():
                self._add_folder(path.resolve(), "")
                return
            _require_file(path)
            self._add_file(path, path.name, path.absolute().parent, is_named=True)

    @contextmanager
    def _reporting(self, name: str) -> Iterator[None]:
        try:
            with blaming(storable(name)):
                yield
        except InputError as error:
            self.listing.failures.append(error)

    def _skip(self, name: str, reason: str) -> None:
        self.listing.skipped.append((storable(name), reason))

    def _add_folder(self, root: Path, prefix: str) -> None:
        if epub.is_epub(root):
            self._add_chapters(root, prefix)
            return
        waiting = sorted(root.iterdir(), reverse=True)
        while waiting:
            path = waiting.pop()
            name = prefix + path.relative_to(root).as_posix()
            with self._reporting(name):
                if path.name.startswith(".") or path.name == "__MACOSX":
                    self._skip(name, _("hidden"))
                elif path.is_symlink() and not _links_to_file_inside(path, root):
                    self._skip(name, _("a link to a folder, or to a file outside the import"))
                elif path.is_dir() and epub.is_epub(path):
                    self._add_chapters(path, f"{name}/")
                elif path.is_dir():
                    waiting += sorted(path.iterdir(), reverse=True)
                elif path.is_file():
                    self._add_file(path, name, root, is_named=False)
                else:
                    self._skip(name, _("not a regular file"))

    def _add_chapters(self, book: Path, prefix: str) -> None:
        """Numbered, so that a list by name is in reading order."""
        chapters, language = epub.read_book(book)
        for number, path in enumerate(chapters, 1):
            name = f"{prefix}{number:0{max(2, len(str(len(chapters))))}}-{path.name}"
            with self._reporting(name):
                _check_size(path.stat().st_size)
                self._add_source(Source(storable(name), path, book, language=language))

    def _add_file(self, path: Path, name: str, root: Path, *, is_named: bool) -> None:
        inside = self._open_archives
        allowance = inside[0] if inside else Allowance(path.stat().st_size)
        may_skip = not is_named or (self._has_several and name.lower().endswith(IMAGE_SUFFIXES))
        if archives.is_archive(path):
            # The chapters of different books often have the same names.
            is_folder = is_named and path.suffix.lower() != ".epub"
            self._add_archive(path, "" if is_folder else f"{name}/", allowance)
        elif reason := office_format(path) or (reason_to_skip(path, name) if may_skip else ""):
            self._skip(name, reason)
        else:
            self._add_source(_plain(path, name, root, self._scratch, allowance))

    def _add_source(self, source: Source) -> None:
        first = self._named.setdefault(source.name, source)
        if first is source:
            self.listing.sources.append(source)
            self.listing.origins[source.name] = self._origin
        elif filecmp.cmp(first.path, source.path, shallow=False):
            self._skip(source.name, _("listed twice"))
        else:
            raise InputError(
                _(
                    "A different file of this import has the same name. Import the folder that "
                    "holds both, or import them into different collections."
                ),
                source.name,
            )

    def _add_archive(self, path: Path, prefix: str, allowance: Allowance) -> None:
        if len(self._open_archives) >= limits.ARCHIVE_NESTING:
            raise LimitError(_("Archives are nested more than %d deep.") % limits.ARCHIVE_NESTING)
        root = Path(mkdtemp(dir=self._scratch)).resolve()
        for member in archives.members(path, allowance):
            if member.content is None:
                self._skip(prefix + member.name, _("a link or a device"))
                continue
            target = None
            with self._reporting(prefix + member.name):
                target = _place_member(member.name, root)
            # Damage or a limit met here fails the whole archive.
            allowance.write(member.content, target)
        self._open_archives.append(allowance)
        try:
            self._add_folder(root, prefix)
        finally:
            self._open_archives.pop()


def _place_member(name: str, root: Path) -> Path:
    parts = [_fit_for_disk(part) for part in re.split(r"[/\\]", name) if part not in ("", ".")]
    target = root.joinpath(*parts)
    if ".." in parts or "\0" in name or root not in target.parents:
        raise InputError(_("Its path leads outside the archive."))
    if len(parts) > limits.NESTING:
        raise LimitError(_("Its path is more than %d folders deep.") % limits.NESTING)
    target.parent.mkdir(parents=True, exist_ok=True)
    if target.exists():
        raise InputError(_("The archive holds a second file of this name."))
    return target


def _links_to_file_inside(link: Path, root: Path) -> bool:
    return link.is_file() and link.resolve().is_relative_to(root)
