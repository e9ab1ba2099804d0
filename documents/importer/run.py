import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from django.utils.translation import gettext as _

from core.analysis.codes import language_code
from core.database import batches, refresh_statistics
from core.errors import InputError, StaleVersionError
from core.files.encodings import codec_named
from core.files.sources import Source, find_sources
from core.processes.scratch import scratch_folder
from core.processes.workers import Workers, worker_count
from documents.assembly.assembler import assembled
from documents.importer.batch import BATCH_FILES, PARALLEL_BYTES, SEGMENT_SIZE, Task, prepare_batch
from documents.importer.images import import_images
from documents.importer.origins import Origins, checksum_of
from documents.importer.reanalysis import prepare_one, stored_xml_task
from documents.importer.report import FileResult, ImportOptions, ImportReport, Outcome, Progress
from documents.importer.rereading import change_language, was_read_otherwise
from documents.importer.restricted import report_restricted
from documents.importer.writer import (
    RefusedFilesError,
    replacement_refusal,
    store_batch,
    store_new_outline,
)
from documents.models import Collection, Document, ElementRange, NodeName, OutlineNode, Partition
from documents.outline.windows import STEP_BYTES
from documents.profiles.catalogue import available_profiles, find_profile
from documents.profiles.inheritance import agrees_with
from documents.profiles.languages import Basis, Language, check_language
from documents.profiles.profile import Profile
from documents.revisions.stored import StoredVersion
from documents.storage.transactions import writing

ANALYSED_BYTES = 100_000
# In the last, each file is a batch of its own.
ATTEMPTS = 4


def import_paths(
    paths: Iterable[Path], options: ImportOptions, progress: Progress | None = None
) -> ImportReport:
    """Imports files, folders and archives. Each document is stored whole or not at all."""
    paths = list(paths)
    check_reading_options(options)
    with Workers() as workers:
        if sum(path.stat().st_size for path in paths if path.is_file()) > PARALLEL_BYTES:
            workers.start()  # They get ready while archives are unpacked.
        with (
            find_sources(paths, options.encoding) as found,
            assembled(found, options.repair) if options.assemble else nullcontext(found) as listing,
        ):
            report = _import_listed(
                Origins(found, options), listing.sources, options, progress, workers
            )
            images = import_images(found.sources, report.files, options.may_replace)
    skipped = [(name, why) for name, why in listing.skipped if name not in images]
    report.files += [FileResult(name, Outcome.SKIPPED, detail=why) for name, why in skipped]
    report.files += map(FileResult.failure, listing.failures)
    return report


def import_sources(sources: Sequence[Source], options: ImportOptions) -> ImportReport:
    _prepare_collection(options)
    with Workers() as workers:
        return _import(sources, options, None, workers)


def apply_profile(document: Document, profile: Profile, widen_access: bool = False) -> None:
    """Gives a stored document another outline. Element ids stay, and so do nodes that remain."""
    with scratch_folder() as folder:
        batch = prepare_one(stored_xml_task(document, Path(folder), profile))
        store_new_outline(batch, document, widen_access)


def _import_listed(
    origins: Origins,
    sources: Sequence[Source],
    options: ImportOptions,
    progress: Progress | None,
    workers: Workers,
) -> ImportReport:
    held = origins.held_privately(sources) if options.spares_private else []
    spared = {result.name for result in held}
    sources = [source for source in sources if source.name not in spared]
    _prepare_collection(options)
    renamed = origins.follow_renames(sources)
    report = _import(sources, options, progress, workers)
    for result in report.having(Outcome.UNCHANGED):
        if former := renamed.get(result.name):
            result.outcome, result.detail = Outcome.RENAMED, _("It was “%s”.") % former
    origins.remember(report.files)
    report.files += held + origins.settle_missing()
    return report


def _import(
    sources: Sequence[Source], options: ImportOptions, progress: Progress | None, workers: Workers
) -> ImportReport:
    profiles = find_profile(options.profile) if options.profile else available_profiles()
    sizes = {source.name: source.path.stat().st_size for source in sources}
    total, done = sum(sizes.values()), 0
    if total > PARALLEL_BYTES:
        workers.start()
    if progress:
        progress(0, total)
    report = ImportReport()
    for attempts_left in reversed(range(ATTEMPTS)):
        for results in _attempt(sources, sizes, profiles, options, workers, attempts_left > 0):
            report.files += results
            done += sum(sizes[result.name] for result in results)
            if progress:
                progress(done, total)
        settled = {result.name for result in report.files}
        if not (sources := [source for source in sources if source.name not in settled]):
            break
    report_restricted(report.files)
    if total > ANALYSED_BYTES:
        refresh_statistics(Document, Partition, ElementRange, OutlineNode, NodeName)
    return report


def _attempt(
    sources: Sequence[Source],
    sizes: dict[str, int],
    profiles: Sequence[Profile] | Profile,
    options: ImportOptions,
    workers: Workers,
    may_wait: bool,
) -> Iterator[list[FileResult]]:
    """A file has no result yet if its document changed meanwhile, or its batch was refused."""
    stored = _stored_documents(options.collection, [source.name for source in sources])
    tasks = [_task(source, stored.get(source.name), profiles) for source in sources]
    language = language_code(options.language)
    for task in tasks:
        packaged = Language(language_code(task.source.language), Basis.TEXT)
        task.language = Language(language, Basis.OPTION) if language else packaged
        if (old := stored.get(task.source.name)) and not options.may_change(old):
            task.refusal = replacement_refusal(old.name)
    with scratch_folder() as scratch:

        def jobs() -> Iterator[tuple[list[Task], Path, bool]]:
            groups = _batches(tasks, sizes) if may_wait else ([task] for task in tasks)
            for number, group in enumerate(groups):
                (folder := Path(scratch, str(number))).mkdir()
                for task in group:
                    old = stored.get(task.source.name)
                    if (
                        old
                        and not task.refusal
                        and checksum_of(task.source) != task.stored_checksum
                    ):
                        task.stored = StoredVersion.write(old.pk, folder)
                yield group, folder / "spool", options.repair

        for batch in workers.map(prepare_batch, jobs()):
            results = batch.others
            try:
                results += store_batch(batch, options) if batch.documents else []
            except RefusedFilesError as refused:
                results += [
                    FileResult.failure(error, name)
                    for name, error in refused.errors.items()
                    if not (may_wait and isinstance(error, StaleVersionError))
                ]
            shutil.rmtree(batch.spool.parent)
            for at, result in enumerate(results):
                if result.outcome == Outcome.UNCHANGED:
                    result.document = (old := stored[result.name]).pk
                    if language and options.may_change(old):
                        results[at] = change_language(result, old, language)
            yield results


def check_reading_options(options: ImportOptions) -> None:
    if options.language:
        check_language(options.language)
    if options.encoding:
        codec_named(options.encoding)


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
    checksum = "" if was_read_otherwise(stored, source) else stored.checksum
    if isinstance(profiles, Profile):
        is_same = agrees_with(profiles, Profile.from_json(stored.profile))
        return Task(source, profiles, checksum if is_same else "")
    if stored.has_chosen_profile:
        profiles = Profile.from_json(stored.profile)
    return Task(source, profiles, checksum)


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
