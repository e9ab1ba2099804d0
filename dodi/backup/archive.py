"""The format: a zip file, whose checksums reveal damage.

`manifest.json` has the archive's format, the store's format and revision, the applied migrations,
and for each table its columns, its number of rows and the last key that its sequence gave out.
`tables/NAME.jsonl` has a row per line, as a JSON array, with bytes in Base64 and other non-JSON
values as their usual text.
"""

import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import IO, Any

from core.errors import InputError

FORMAT = 1
MANIFEST = "manifest.json"
# What zipfile and json raise for a file that was cut short or changed.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError)

Migration = tuple[str, str]


@dataclass
class TableEntry:
    columns: list[str]
    rows: int
    last_key: int


@dataclass
class Manifest:
    migrations: list[Migration]
    made_at: str
    tables: dict[str, TableEntry] = field(default_factory=dict)
    store_format: int = 1
    revision: int = 0


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return "dodi_backup" in json.loads(archive.read(MANIFEST))
    except _DAMAGE:
        return False


class Writer:
    def __init__(self, archive: zipfile.ZipFile, manifest: Manifest) -> None:
        self._archive, self.manifest = archive, manifest

    def add(self, table: str, columns: list[str], rows: Iterable[Sequence], last_key: int) -> None:
        entry = self.manifest.tables[table] = TableEntry(columns, 0, last_key)
        encode = json.JSONEncoder(separators=(",", ":")).encode
        with self._archive.open(f"tables/{table}.jsonl", "w", force_zip64=True) as member:
            for row in rows:
                member.write(f"{encode(row)}\n".encode())
                entry.rows += 1


@contextmanager
def writer(file: IO[bytes], manifest: Manifest) -> Iterator[Writer]:
    # Most bytes are compressed already, so the fastest level loses little.
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        yield Writer(archive, manifest)
        described = {"dodi_backup": FORMAT, **asdict(manifest)}
        archive.writestr(MANIFEST, json.dumps(described, indent=1))


class Reader:
    def __init__(self, path: Path) -> None:
        self.path = path
        with self._open(MANIFEST) as member:
            described = json.load(member)
            if described["dodi_backup"] > FORMAT:
                raise self.too_new()
            self.manifest = Manifest(
                [(str(app), str(name)) for app, name in described["migrations"]],
                described["made_at"],
                {name: TableEntry(**entry) for name, entry in described["tables"].items()},
                int(described.get("store_format", 1)),
                int(described.get("revision", 0)),
            )

    def rows(self, table: str) -> Iterator[list[Any]]:
        count = 0
        with self._open(f"tables/{table}.jsonl") as member:
            for line in member:
                count += 1
                yield json.loads(line)
        if count != self.manifest.tables[table].rows:
            raise self.damaged(f"{table} has the wrong number of rows")

    @contextmanager
    def _open(self, name: str) -> Iterator[IO[bytes]]:
        try:
            with zipfile.ZipFile(self.path) as archive, archive.open(name) as member:
                yield member
        except FileNotFoundError:
            raise InputError("There is no such file.", str(self.path)) from None
        except (*_DAMAGE, AttributeError, OSError) as error:
            raise self.damaged(error) from error

    def damaged(self, cause: object) -> InputError:
        cause = " ".join(str(cause).split())[:300]
        return InputError(f"This is not a backup of Dodi, or is damaged ({cause}).", str(self.path))

    def too_new(self) -> InputError:
        return InputError("This backup is from a newer release. Upgrade Dodi.", str(self.path))
