"""An import on behalf of a user."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from documents.classifications.importing import import_classification
from documents.classifications.options import ReadingOptions
from documents.importing import ImportOptions, ImportReport, import_paths
from documents.importing.run import Progress, check_collection_name
from documents.models import UploadKind
from documents.permissions import check_import
from documents.profiles.catalogue import find_profile
from documents.reading.sources import saved_uploads


def allowed_options(user: Any, given: dict[str, Any]) -> ImportOptions:
    """Raises an InputError for what the user may not do, or what cannot work."""
    options = ImportOptions(
        **_taken_by(ImportOptions, given), may_replace=user.has_perm("documents.change_document")
    )
    check_import(user, options)
    check_collection_name(options.collection)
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
                collection=options.collection,
                private=options.private,
                may_replace=options.may_replace,
                **_taken_by(ReadingOptions, given),
            ).files
            if progress:
                progress(done, len(paths))
        return report


def _taken_by(options: type, given: dict[str, Any]) -> dict[str, Any]:
    return {field.name: given[field.name] for field in fields(options) if field.name in given}
