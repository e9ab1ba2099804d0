"""Stores prepared documents, with their outlines and index, in one transaction."""

from collections import Counter
from functools import lru_cache

from django.utils.translation import gettext as _

from core.database import new_generation
from core.errors import ForbiddenError, InputError, StaleVersionError
from core.store_format import REVISION
from documents.importer.batch import PreparedBatch, PreparedDocument
from documents.importer.removal import delete_partitions
from documents.importer.replacement import Replacement
from documents.importer.report import FileResult, ImportOptions, Outcome
from documents.models import AppliedProfile, Attachment, Collection, Document, Store
from documents.outline.remains import Remains
from documents.outline.writer import (
    PlannedOutline,
    insert_outlines,
    plan_outline,
    replace_outline,
)
from documents.profiles.profile import Profile
from documents.revisions.widening import Sight, WideningError
from documents.storage.indexer import indexer
from documents.storage.partition_rows import POSITION_GAP, NewPartition, insert_partitions
from documents.storage.transactions import writing


@lru_cache(maxsize=32)
def _applied(profile: Profile) -> AppliedProfile:
    return AppliedProfile.of(profile.to_json())


class RefusedFilesError(Exception):
    """Nothing of the batch is stored, since its files share their index."""

    def __init__(self, errors: dict[str, InputError]) -> None:
        self.errors = errors  # By name.


def store_batch(batch: PreparedBatch, options: ImportOptions) -> list[FileResult]:
    with writing() as store:
        collection, _created = Collection.objects.get_or_create(
            name=options.collection, defaults={"is_public": not options.private}
        )
        names = [prepared.name for prepared in batch.documents]
        stored = {old.name: old for old in collection.documents.filter(name__in=names)}
        _require_current(batch, stored)
        documents: dict[str, Document] = {}
        warnings, new, replacements, remains = {}, [], {}, {}
        for prepared in batch.documents:
            old, comparison = stored.get(prepared.name), prepared.comparison
            document = old or Document(collection=collection, name=prepared.name, version=0)
            documents[document.name], warnings[document.name] = document, list(prepared.warnings)
            if comparison:
                replacements[document.name] = Replacement(document, comparison, options)
            document.has_chosen_profile |= bool(options.profile)
            document.checksum, document.edit_count = prepared.checksum, 0
            document.prolog, document.epilog = prepared.prolog, prepared.epilog
            if comparison:
                document.next_element = comparison.next_element
                remains[document.name] = _replace_document(store, document, prepared)
            else:
                document.next_element = prepared.element_count + 1
                _start_version(document, prepared)
                new.append(plan_outline(document, prepared.outline, {}, {}))
        _insert_documents(store, collection, new)
        _store_attachments(batch, documents, list(stored.values()))
        _store_loads(store, batch, documents)
        refusals: dict[str, InputError] = {}
        for name, replacement in replacements.items():
            try:
                warnings[name] += replacement.finish(remains[name])
            except WideningError as error:
                refusals[name] = error
        if refusals:
            raise RefusedFilesError(refusals)
    unread_dates = {prepared.name: prepared.unread_dates for prepared in batch.documents}
    languages = {prepared.name: prepared.language for prepared in batch.documents}
    return [
        FileResult(
            name,
            Outcome.REPLACED if name in stored else Outcome.IMPORTED,
            document.pk,
            warnings=warnings[name] + _dummy_warnings(document),
            unread_dates=unread_dates[name],
            **languages[name].facts,
            **(replacements[name].facts if name in replacements else {}),
        )
        for name, document in documents.items()
    ]


def _require_current(batch: PreparedBatch, stored: dict[str, Document]) -> None:
    """Each file was compared with the version that is stored now, or with none."""
    stale: dict[str, InputError] = {
        prepared.name: _changed_meanwhile(prepared.name)
        for prepared in batch.documents
        if getattr(stored.get(prepared.name), "generation", None)
        != getattr(prepared.comparison, "generation", None)
    }
    if stale:
        raise RefusedFilesError(stale)


def _changed_meanwhile(name: str) -> StaleVersionError:
    return StaleVersionError(_("The document changed meanwhile. Try again."), name)


def replacement_refusal(name: str) -> ForbiddenError:
    cause = _("A document of this name is stored, and your account may not change documents.")
    return ForbiddenError(cause, name)


def store_new_outline(batch: PreparedBatch, document: Document, widen_access: bool) -> None:
    """Stores a document that was read from its own XML with another profile."""
    with writing() as store:
        if not Document.objects.filter(pk=document.pk, generation=document.generation).exists():
            raise _changed_meanwhile(document.name)
        sight = None if widen_access else Sight(document)
        document.has_chosen_profile = True
        store_version(store, batch, document)
        if sight:
            sight.refuse_widening()


def store_version(
    store: Store, batch: PreparedBatch, document: Document, recalled: Remains | None = None
) -> Remains:
    """For a batch of one document, read with ids that it has had."""
    remains = _replace_document(store, document, batch.documents[0], recalled)
    _store_loads(store, batch, {document.name: document})
    return remains


def store_reanalysed(batch: PreparedBatch, documents: list[Document]) -> None:
    """For an upgrade. The XML is as it was, and so are the version and the time of change."""
    by_name = {document.name: document for document in documents}
    with writing() as store:
        for prepared in batch.documents:
            document = by_name[prepared.name]
            version, changed_at = document.version, document.changed_at
            _replace_document(store, document, prepared)
            Document.objects.filter(pk=document.pk).update(
                version=version,
                changed_at=changed_at,
                last_restricted=min(document.last_restricted, version),
            )
        _store_loads(store, batch, by_name)


def _start_version(document: Document, prepared: PreparedDocument) -> None:
    document.version, document.revision = document.version + 1, REVISION
    document.generation = new_generation()
    document.applied_profile = _applied(prepared.profile)
    document.is_aligned = prepared.profile.aligned
    document.element_count = prepared.element_count


def _replace_document(
    store: Store, document: Document, prepared: PreparedDocument, recalled: Remains | None = None
) -> Remains:
    _start_version(document, prepared)
    delete_partitions(document)
    remains = replace_outline(store, document, prepared.outline, recalled)
    document.save()
    return remains


def _insert_documents(store: Store, collection: Collection, new: list[PlannedOutline]) -> None:
    documents = Document.objects.bulk_create(outline.document for outline in new)
    # SQLite before 3.35 does not tell the keys of a bulk insert.
    unknown = {document.name: document for document in documents if document.pk is None}
    for key, name in collection.documents.filter(name__in=unknown).values_list("pk", "name"):
        unknown[name].pk = key
    insert_outlines(store, new)


def _store_attachments(
    batch: PreparedBatch, documents: dict[str, Document], replaced: list[Document]
) -> None:
    Attachment.objects.filter(document__in=replaced).delete()
    Attachment.objects.bulk_create(
        Attachment(document=documents[prepared.name], name=name, content=content)
        for prepared in batch.documents
        for name, content in prepared.attachments.items()
    )


def _store_loads(store: Store, batch: PreparedBatch, documents: dict[str, Document]) -> None:
    profiles = {documents[prepared.name].applied_profile for prepared in batch.documents}
    AppliedProfile.objects.bulk_create(profiles, ignore_conflicts=True)
    counts: Counter[str] = Counter()
    for load in batch.loads():
        partitions = []
        first_key = store.reserve_keys(len(load.partitions))
        for key, (name, packed) in enumerate(load.partitions, first_key):
            counts[name] += 1
            position = counts[name] * POSITION_GAP
            partitions.append(NewPartition(key, documents[name].pk, position, packed))
        insert_partitions(partitions)
        loaded = [documents[name] for name in dict.fromkeys(name for name, _ in load.partitions)]
        indexer().add(load.segment, loaded, [partition.key for partition in partitions])


def _dummy_warnings(document: Document) -> list[str]:
    if not document.has_too_many_dummies:
        return []
    message = _("%(share).0f%% of the outline's nodes are dummies; at most 10%% is advised.")
    return [message % {"share": document.dummy_share * 100}]
