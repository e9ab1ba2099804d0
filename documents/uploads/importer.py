"""An import on behalf of a user."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from core.errors import ForbiddenError
from core.files.sources import saved_uploads
from documents.access.mask import WHOLE
from documents.access.permissions import require_permission
from documents.access.rules import Access
from documents.classifications.importer import import_classification
from documents.classifications.options import ReadingOptions
from documents.importer import ImportOptions, ImportReport, import_paths
from documents.importer.report import Progress
from documents.importer.run import check_collection_name, check_reading_options
from documents.models import Collection, UploadKind
from documents.profiles.catalogue import find_profile


def allowed_options(user: Any, given: dict[str, Any]) -> ImportOptions:
    """Raises an InputError for what the user may not do, or what cannot work."""
    options = ImportOptions(**_taken_by(ImportOptions, given))
    collection = Collection.objects.filter(name=options.collection).first()
    options = replace(
        options,
        author=user.get_username(),
        is_upload=True,
        may_replace=user.has_perm("documents.change_document"),
        sees_restricted=not collection or Access.for_user(user).rules(collection.pk) == WHOLE,
    )
    check_import(user, options)
    check_collection_name(options.collection)
    check_reading_options(options)
    if options.profile:
        find_profile(options.profile)
    return options


def import_files(
    user: Any,
    files: Iterable[UploadedFile],
    kind: str,
    given: dict[str, Any],
    progress: Progress | None = None,
) -> ImportReport:
    options = allowed_options(user, given)
    with saved_uploads(files) as paths:
        if kind == UploadKind.DOCUMENTS:
            return import_paths(paths, options, progress)
        report = ImportReport()
        for done, path in enumerate(paths, 1):
            report.files += import_classification(
                path,
                options=options,
                **_taken_by(ReadingOptions, given),
            ).files
            if progress:
                progress(done, len(paths))
        return report


def _taken_by(options: type, given: dict[str, Any]) -> dict[str, Any]:
    return {field.name: given[field.name] for field in fields(options) if field.name in given}


def check_import(user: Any, options: ImportOptions) -> None:
    require_permission(user, "documents.add_document")
    if options.trash_missing:
        require_permission(user, "documents.delete_document")
    collection = Collection.objects.filter(name=options.collection).first()
    if collection is None:
        return
    if not Access.for_user(user).whole_collections().filter(pk=collection.pk).exists():
        raise ForbiddenError(_("This needs access to the whole collection."))
    if options.private and collection.is_public:
        require_permission(user, "documents.change_collection")
