"""Compressed files and archives, written out as plain files within the limits."""

import bz2
import gzip
import lzma
import os
import re
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files.names import zip_names

_COMPRESSIONS: list[tuple[re.Pattern[bytes], Callable[..., Any]]] = [
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"\xfd7zXZ"), lzma.open),
    (re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"), bz2.open),
]
# These are zip files too, but nobody thinks of them as archives.
_ZIPPED_FORMATS = re.compile(r"\.(doc[xm]|xls[xm]|pptx|od[tspg]|hwpx|jar)$", re.IGNORECASE)
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)
_ZIP_ENCRYPTED_FLAG = 0x1


@dataclass(frozen=True)
class Member:
    name: str
    content: IO[bytes] | None  # None for a link or a device.


class Allowance:
    """How much one packed file may expand to, with all the archives that it holds."""

    def __init__(self, packed_bytes: int) -> None:
        by_ratio = max(packed_bytes * limits.ARCHIVE_RATIO, 16 * limits.MB)
        self._bytes = min(by_ratio, limits.ARCHIVE_BYTES)
        self._written = 0
        self._members = 0

    def count_member(self) -> None:
        self._members += 1
        if self._members > limits.ARCHIVE_MEMBERS:
            raise LimitError(_("The archive holds more than %d files.") % limits.ARCHIVE_MEMBERS)

    def _pieces(self, content: IO[bytes]) -> Iterator[bytes]:
        while piece := content.read(limits.MB):
            self._written += len(piece)
            if self._written > self._bytes:
                raise LimitError(
                    _("It unpacks to more than %d MB, the limit for a packed file of its size.")
                    % (self._bytes // limits.MB)
                )
            yield piece

    def write(self, content: IO[bytes], target: Path | None) -> None:
        """What has no target is dropped, but costs time and so counts all the same."""
        with (target or Path(os.devnull)).open("wb") as file:
            file.writelines(self._pieces(content))


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(16)


def _decompressor(path: Path) -> Callable[..., Any] | None:
    head = _head(path)
    return next((opener for magic, opener in _COMPRESSIONS if magic.match(head)), None)


def is_compressed(path: Path) -> bool:
    return _decompressor(path) is not None


def without_compression(name: str) -> str:
    return re.sub(r"(?<=[^./])\.(gz|xz|bz2)$", "", name, flags=re.IGNORECASE)


def is_zip(path: Path) -> bool:
    return _head(path).startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_decompressed(path: Path) -> IO[bytes]:
    return (_decompressor(path) or open)(path, "rb")


def is_archive(path: Path) -> bool:
    if is_zip(path):
        return not _ZIPPED_FORMATS.search(path.name)
    with open_decompressed(path) as content:
        header = content.read(tarfile.BLOCKSIZE)
    return header[257:263] in (b"ustar\0", b"ustar ")


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Gives whatever goes wrong with a file its name."""
    try:
        yield
    except InputError as error:
        raise type(error)(error.cause, error.file or name, error.line, error.column) from error
    except (*_DAMAGE, OSError) as error:
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"{error.strerror}.", name) from error
        raise InputError(_("The file is damaged or cut short (%s).") % error, name) from error


def members(path: Path, allowance: Allowance) -> Iterator[Member]:
    """The files of an archive. Each must be read before the next is asked for."""
    return _zip_members(path, allowance) if is_zip(path) else _tar_members(path, allowance)


class _StrictHeader(tarfile.TarInfo):
    """tarfile takes a damaged or missing header for the end of the archive."""

    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Any:
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if type(error).__name__ == "EOFHeaderError":
                raise
            raise tarfile.ReadError(str(error)) from error

    def _proc_member(self, archive: tarfile.TarFile) -> Any:
        # An extended header is read into memory whole.
        if self.type in (b"x", b"X", b"g", b"L", b"K") and self.size > limits.MB:
            raise tarfile.ReadError("oversized header")
        return super()._proc_member(archive)  # type: ignore[misc]


def _tar_members(path: Path, allowance: Allowance) -> Iterator[Member]:
    with (
        open_decompressed(path) as stream,
        tarfile.open(fileobj=stream, mode="r:", tarinfo=_StrictHeader, encoding="utf-8") as archive,
    ):
        for entry in archive:
            allowance.count_member()
            if not entry.isdir():
                yield Member(entry.name, archive.extractfile(entry) if entry.isreg() else None)
        allowance.write(stream, None)  # The checksum of a compressed stream is at its end.


def _zip_members(path: Path, allowance: Allowance) -> Iterator[Member]:
    try:
        with zipfile.ZipFile(path) as archive:
            for entry, name in zip(archive.infolist(), zip_names(archive), strict=True):
                allowance.count_member()
                if name.endswith(("/", "\\")):
                    continue
                if entry.flag_bits & _ZIP_ENCRYPTED_FLAG:
                    raise InputError(_("The archive has a password. Unpack it first."))
                if stat.S_ISLNK(entry.external_attr >> 16):
                    yield Member(name, None)
                    continue
                with archive.open(entry) as content:
                    yield Member(name, content)
    except (NotImplementedError, ValueError) as error:
        raise zipfile.BadZipFile(str(error)) from error
