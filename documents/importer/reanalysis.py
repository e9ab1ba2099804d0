"""Analyses stored documents again, as an import would, but with the ids that they have."""

import shutil
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from django.db.models import Sum

from core.arrays import Ints
from core.database import snapshot
from core.errors import InputError
from core.files.sources import Source
from core.packing import DAMAGE
from core.processes.scratch import scratch_folder
from core.store_format import REVISION
from documents.access.content import Content
from documents.access.rules import Access
from documents.importer.audit import workers_for_store
from documents.importer.batch import BATCH_FILES, SEGMENT_SIZE, PreparedBatch, Task, prepare_batch
from documents.importer.report import FileResult, Outcome, Progress
from documents.importer.writer import store_reanalysed
from documents.models import Document
from documents.outline.windows import STEP_BYTES
from documents.profiles.languages import Basis, Language
from documents.profiles.profile import Profile
from documents.storage.partition_rows import load_skeleton, root_language


def stored_xml_task(document: Document, folder: Path, profile: Profile | None = None) -> Task:
    """Writes the document's XML into the folder, to be read with its own or another profile."""
    path = folder / f"{document.pk}.xml"
    with snapshot(), path.open("w", encoding="utf-8", newline="") as file:
        document.refresh_from_db()
        file.writelines(Content(document, Access.everything()).element_xml(None))
        ids = load_skeleton(document).ids
        language = root_language(document.pk)
    profile = profile or Profile.from_json(document.profile)
    return own_xml_task(document, path, ids, profile, language)


def own_xml_task(document: Document, path: Path, ids: Ints, profile: Profile, code: str) -> Task:
    """For a file with the root element of one of the document's versions."""
    # The language that it has stands in for the option that may once have been given.
    language = Language(code, Basis.OPTION)
    return Task(Source(document.name, path, path.parent), profile, ids=ids, language=language)


def prepare_one(task: Task) -> PreparedBatch:
    batch = prepare_batch([task], task.source.root / "spool", False)
    if batch.others:
        raise InputError(batch.others[0].detail)
    return batch


def reanalyse(document: Document) -> None:
    """Call it inside `writing`."""
    with scratch_folder() as folder:
        store_reanalysed(prepare_one(stored_xml_task(document, Path(folder))), [document])


def reanalyse_outdated(progress: Progress) -> list[FileResult]:
    """Each batch is one transaction, so a stop loses little. Returns the documents that failed."""
    outdated = Document.objects.filter(revision__lt=REVISION).order_by("collection", "pk")
    total, done = outdated.aggregate(all=Sum("element_count"))["all"] or 0, 0
    failures: list[FileResult] = []
    waiting: deque[list[Document]] = deque()
    with scratch_folder() as scratch, workers_for_store() as workers:

        def jobs() -> Iterator[tuple[list[Task], Path, bool]]:
            keys = list(outdated.values_list("pk", flat=True))
            for number, batch in enumerate(_batches(keys, Path(scratch), failures)):
                waiting.append([document for document, _task in batch])
                yield [task for _document, task in batch], Path(scratch, str(number)), False

        for prepared in workers.map(prepare_batch, jobs()):
            documents = waiting.popleft()
            store_reanalysed(prepared, documents)
            failures += prepared.others
            prepared.spool.unlink()
            for document in documents:
                shutil.rmtree(Path(scratch, f"document-{document.pk}"))
            done += sum(document.element_count for document in documents)
            progress(done, total)
    # So that the same file, imported again, does not pass as unchanged.
    outdated.update(checksum="")
    return failures


def _batches(
    keys: list[int], scratch: Path, failures: list[FileResult]
) -> Iterator[list[tuple[Document, Task]]]:
    """Small documents of one collection, or one that takes several windows."""
    batch: list[tuple[Document, Task]] = []
    size = 0
    for key in keys:
        document, folder = Document.objects.get(pk=key), scratch / f"document-{key}"
        folder.mkdir()
        try:
            task = stored_xml_task(document, folder)
        except DAMAGE:
            detail = f"{document.name}: Its stored XML is damaged."
            failures.append(FileResult(document.name, Outcome.FAILED, key, detail))
            continue
        if (own_size := task.source.path.stat().st_size) >= STEP_BYTES:
            yield [(document, task)]
            continue
        is_full = size + own_size > SEGMENT_SIZE or len(batch) == BATCH_FILES
        if batch and (is_full or batch[0][0].collection_id != document.collection_id):
            yield batch
            batch, size = [], 0
        batch.append((document, task))
        size += own_size
    if batch:
        yield batch
