"""Stores prepared documents, with their outlines and index, in one transaction."""

from collections import Counter
from functools import lru_cache

from django.utils.translation import gettext as _

from documents.database import new_stamp, writing
from documents.errors import ForbiddenError, StaleVersionError
from documents.importing.preparing import PreparedBatch, PreparedDocument
from documents.importing.report import FileResult, ImportOptions, Outcome
from documents.indexing import indexer
from documents.models import Attachment, Collection, Document, Store
from documents.outline.matching import match_by_element, match_by_name
from documents.outline.saving import OUTLINE_FIELDS, Matcher, save_outline
from documents.profiles.profile import Profile
from documents.removal import delete_partitions
from documents.storage.rows import POSITION_GAP, NewPartition, insert_partitions

_as_json = lru_cache(maxsize=32)(Profile.to_json)


def store_batch(batch: PreparedBatch, options: ImportOptions) -> list[FileResult]:
    with writing() as store:
        collection, _created = Collection.objects.get_or_create(
            name=options.collection, defaults={"is_public": not options.private}
        )
        names = [prepared.name for prepared in batch.documents]
        stored = {old.name: old for old in collection.documents.filter(name__in=names)}
        documents, results = {}, []
        for prepared in batch.documents:
            old = stored.get(prepared.name)
            if old and not options.may_replace:  # It was stored while this file was read.
                raise replacement_refusal(old.name)
            document = old or Document(collection=collection, name=prepared.name, version=0)
            warnings = prepared.warnings + _replacement_warnings(document)
            document.has_chosen_profile |= bool(options.profile)
            document.checksum, document.edit_count = prepared.checksum, 0
            document.prolog, document.epilog = prepared.prolog, prepared.epilog
            document.next_element = prepared.element_count + 1
            _store_document(store, document, prepared, match_by_name if old else None)
            _store_attachments(document, prepared, replace=old is not None)
            documents[document.name] = document
            outcome = Outcome.REPLACED if old else Outcome.IMPORTED
            warnings += _dummy_warnings(document)
            results.append(FileResult(document.name, outcome, document.pk, warnings=warnings))
        _store_loads(store, batch, documents)
    return results


def replacement_refusal(name: str) -> ForbiddenError:
    cause = _("A document of this name is stored, and your account may not change documents.")
    return ForbiddenError(cause, name)


def store_new_outline(batch: PreparedBatch, document: Document) -> None:
    """Stores a document that was read from its own XML with another profile."""
    with writing() as store:
        if not Document.objects.filter(pk=document.pk, stamp=document.stamp).exists():
            raise StaleVersionError(_("The document changed meanwhile. Try again."), document.name)
        document.has_chosen_profile = True
        _store_document(store, document, batch.documents[0], match_by_element)
        _store_loads(store, batch, {document.name: document})


def _store_document(
    store: Store, document: Document, prepared: PreparedDocument, match: Matcher | None
) -> None:
    document.version += 1
    document.stamp = new_stamp()
    document.profile, document.is_aligned = _as_json(prepared.profile), prepared.profile.aligned
    document.element_count = prepared.element_count
    if document.pk:
        delete_partitions(document)
    document.save()
    save_outline(store, document, prepared.outline, match)
    document.save(update_fields=OUTLINE_FIELDS)


def _store_attachments(document: Document, prepared: PreparedDocument, replace: bool) -> None:
    if replace:
        document.attachments.all().delete()
    Attachment.objects.bulk_create(
        Attachment(document=document, name=name, content=content)
        for name, content in prepared.attachments.items()
    )


def _store_loads(store: Store, batch: PreparedBatch, documents: dict[str, Document]) -> None:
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


def _replacement_warnings(document: Document) -> list[str]:
    if not document.edit_count:
        return []
    return [_("The file replaces the edits made in Dodi (%d).") % document.edit_count]


def _dummy_warnings(document: Document) -> list[str]:
    if not document.has_too_many_dummies:
        return []
    message = _("%(share).0f%% of the outline's nodes are dummies; at most 10%% is advised.")
    return [message % {"share": document.dummy_share * 100}]
