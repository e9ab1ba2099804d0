"""The work of an import that needs no database, and so runs in worker processes."""

import hashlib
import pickle
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from core.arrays import Ints
from core.errors import InputError
from core.files.sources import Source
from core.packing import compress
from core.processes.scratch import read_spool
from documents.assembly.assembler import assembly_warnings
from documents.importer.report import FileResult, Outcome, date_warnings
from documents.outline.draft import Draft, DraftBuilder
from documents.outline.windows import Windows
from documents.parsers.reader import XmlReader
from documents.profiles.languages import Language
from documents.profiles.profile import Profile
from documents.revisions.comparison import Comparison, compare
from documents.revisions.stored import StoredVersion
from documents.storage.indexer import indexer
from documents.storage.partition import PackedPartition

# Characters of XML per segment of the index. It bounds a worker's memory.
SEGMENT_SIZE = 12_000_000

# Below this, starting worker processes takes longer than it saves.
PARALLEL_BYTES = 5 * 2**20
BATCH_FILES = 500


@dataclass
class Task:
    source: Source
    profiles: Sequence[Profile] | Profile
    stored_checksum: str = ""
    ids: Ints | None = None
    refusal: InputError | None = None  # Its failure, unless it is unchanged.
    stored: StoredVersion | None = None  # What it replaces.
    language: Language | None = None


@dataclass
class PreparedDocument:
    name: str
    checksum: str
    profile: Profile
    prolog: str
    epilog: str
    attachments: dict[str, bytes]
    element_count: int
    outline: Draft
    warnings: list[str]
    unread_dates: int = 0
    comparison: Comparison | None = None
    language: Language = field(default_factory=Language)


class Load(NamedTuple):
    """A segment of the index and its partitions, each with its document's name."""

    partitions: list[tuple[str, PackedPartition]]
    segment: Any


@dataclass
class PreparedBatch:
    spool: Path  # Loads wait on disk, since one document may have any number of them.
    documents: list[PreparedDocument] = field(default_factory=list)
    others: list[FileResult] = field(default_factory=list)

    def loads(self) -> Iterator[Load]:
        return read_spool(self.spool)


def prepare_batch(tasks: Sequence[Task], spool: Path, repair: bool) -> PreparedBatch:
    """A file of several windows must be alone in its batch, as it can fail half way."""
    batch = PreparedBatch(spool)
    with spool.open("wb") as file:
        loader = _Loader(file)
        for task in tasks:
            name = task.source.name
            try:
                with task.source.path.open("rb") as content:
                    checksum = hashlib.file_digest(content, "sha256").hexdigest()
                if checksum == task.stored_checksum:
                    batch.others.append(FileResult(name, Outcome.UNCHANGED))
                elif task.refusal:
                    raise task.refusal
                else:
                    batch.documents.append(loader.prepare(task, checksum, repair))
            except InputError as error:
                batch.others.append(FileResult.failure(error, name))
            except OSError as error:
                if error.filename != str(task.source.path):
                    raise
                batch.others.append(FileResult.failure(InputError(str(error.strerror)), name))
        loader.flush()
    return batch


class _Loader:
    def __init__(self, spool: IO[bytes]) -> None:
        self._spool = spool
        self._start_segment()

    def _start_segment(self) -> None:
        self._builder = indexer().new_segment()
        self._partitions: list[tuple[str, PackedPartition]] = []
        self._size = 0

    def flush(self) -> None:
        if self._partitions:
            pickle.dump(Load(self._partitions, self._builder.finish()), self._spool)
            self._start_segment()

    def prepare(self, task: Task, checksum: str, repair: bool) -> PreparedDocument:
        name = task.source.name
        read = partial(XmlReader, task.source, repair)
        comparison = compare(task.stored, read()) if task.stored else None
        reader = read()
        ids = comparison.ids if comparison else task.ids
        windows = Windows(reader, task.profiles, ids, task.language)
        outline = DraftBuilder(fallback_title=name)
        warnings: list[str] = []
        for window, partitions, marks in windows:
            if self._size >= SEGMENT_SIZE:
                self.flush()
            outline.add(window, marks)
            self._builder.add(window, partitions)
            self._partitions += [(name, partition.pack()) for partition in partitions]
            self._size += window.end - window.begin
            warnings = warnings or assembly_warnings(task.source, window.markup)
        return PreparedDocument(
            name,
            checksum,
            windows.profile,
            reader.prolog,
            reader.epilog,
            {key: compress(content) for key, content in reader.attachments.items()},
            windows.element_count,
            outline.finish(),
            reader.warnings + warnings + date_warnings(windows.unread_dates),
            unread_dates=len(windows.unread_dates),
            comparison=comparison,
            language=windows.language,
        )
