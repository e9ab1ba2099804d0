from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from django.utils.translation import gettext as _

from core.database import batches, refresh_statistics
from core.errors import InputError
from core.files.sources import Source, find_sources
from core.processes.scratch import scratch_folder
from core.processes.workers import Workers, worker_count
from documents.assembly.assembler import assembled
from documents.importer.batch import BATCH_FILES, PARALLEL_BYTES, SEGMENT_SIZE, Task, prepare_batch
from documents.importer.images import import_images
from documents.importer.reanalysis import stored_xml_task
from documents.importer.report import FileResult, ImportOptions, ImportReport, Outcome, Progress
from documents.importer.writer import replacement_refusal, store_batch, store_new_outline
from documents.models import Collection, Document, ElementRange, NodeName, OutlineNode, Partition
from documents.outline.windows import STEP_BYTES
from documents.profiles.catalogue import available_profiles, find_profile
from documents.profiles.inheritance import agrees_with
from documents.profiles.profile import Profile
from documents.storage.transactions import writing

ANALYSED_BYTES = 100_000


def import_paths(
    paths: Iterable[Path], options: ImportOptions, progress: Progress | None = None
) -> ImportReport:
    """Imports files, folders and archives. Each document is stored whole or not at all."""
    paths = list(paths)
    with Workers() as workers:
        if sum(path.stat().st_size for path in paths if path.is_file()) > PARALLEL_BYTES:
            workers.start()  # They get ready while archives are unpacked.
        with (
            find_sources(paths) as found,
            assembled(found, options.repair) if options.assemble else nullcontext(found) as listing,
        ):
            report = _import(listing.sources, options, progress, workers)
            images = import_images(found.sources, report.files, options.may_replace)
    skipped = [(name, why) for name, why in listing.skipped if name not in images]
    report.files += [FileResult(name, Outcome.SKIPPED, detail=why) for name, why in skipped]
    report.files += map(FileResult.failure, listing.failures)
    return report


def import_sources(sources: Sequence[Source], options: ImportOptions) -> ImportReport:
    with Workers() as workers:
        return _import(sources, options, None, workers)


def apply_profile(document: Document, profile: Profile) -> None:
    """Gives a stored document another outline. Element ids stay, and so do nodes that remain."""
    with scratch_folder() as folder:
        task = stored_xml_task(document, Path(folder), profile)
        batch = prepare_batch([task], Path(folder, "spool"), False)
        if batch.others:
            raise InputError(batch.others[0].detail)
        store_new_outline(batch, document)


def _import(
    sources: Sequence[Source], options: ImportOptions, progress: Progress | None, workers: Workers
) -> ImportReport:
    _prepare_collection(options)
    stored = _stored_documents(options.collection, [source.name for source in sources])
    profiles = find_profile(options.profile) if options.profile else available_profiles()
    sizes = {source.name: source.path.stat().st_size for source in sources}
    total, done = sum(sizes.values()), 0
    if total > PARALLEL_BYTES:
        workers.start()
    tasks = [_task(source, stored.get(source.name), profiles) for source in sources]
    for task in tasks:
        if task.source.name in stored and not options.may_replace:
            task.refusal = replacement_refusal(task.source.name)
    report = ImportReport()
    with scratch_folder() as folder:
        numbered = enumerate(_batches(tasks, sizes))
        jobs = ((batch, Path(folder, str(number)), options.repair) for number, batch in numbered)
        for batch in workers.map(prepare_batch, jobs):
            results = batch.others + (store_batch(batch, options) if batch.documents else [])
            batch.spool.unlink()
            for result in results:
                if result.outcome == Outcome.UNCHANGED:
                    result.document = stored[result.name].pk
                done += sizes[result.name]
            report.files += results
            if progress:
                progress(done, total)
    if total > ANALYSED_BYTES:
        refresh_statistics(Document, Partition, ElementRange, OutlineNode, NodeName)
    return report


def check_collection_name(name: str) -> None:
    if not name.strip() or len(name) > 100 or not name.isprintable():
        raise InputError(_("A collection's name has 1 to 100 printable characters."))


def _prepare_collection(options: ImportOptions) -> None:
    name = options.collection
    check_collection_name(name)
    if options.private:
        with writing():
            Collection.objects.filter(name=name).update(is_public=False)


def _stored_documents(collection: str, names: list[str]) -> dict[str, Document]:
    documents = Document.objects.filter(collection__name=collection).defer("prolog", "epilog")
    return {
        document.name: document
        for some in batches(names)
        for document in documents.filter(name__in=some)
    }


def _task(source: Source, stored: Document | None, profiles: Sequence[Profile] | Profile) -> Task:
    if stored is None:
        return Task(source, profiles)
    if isinstance(profiles, Profile):
        is_same = agrees_with(profiles, Profile.from_json(stored.profile))
        return Task(source, profiles, stored.checksum if is_same else "")
    if stored.has_chosen_profile:
        profiles = Profile.from_json(stored.profile)
    return Task(source, profiles, stored.checksum)


def _batches(tasks: Iterable[Task], sizes: dict[str, int]) -> Iterator[list[Task]]:
    """Batches of about equal size, as many as keep every worker busy to the end."""
    total = sum(sizes.values())
    rounds = -(-total // (SEGMENT_SIZE * worker_count())) or 1
    target = max(total / (rounds * worker_count()), PARALLEL_BYTES / 2)
    batch: list[Task] = []
    size = 0
    for task in tasks:
        if sizes[task.source.name] >= STEP_BYTES:
            yield [task]
            continue
        batch.append(task)
        size += sizes[task.source.name]
        if size >= target or len(batch) == BATCH_FILES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
