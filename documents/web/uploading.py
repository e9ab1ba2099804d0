"""An import through the API."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from documents.access import Access
from documents.describing import describe_document
from documents.importing import ImportOptions, import_paths
from documents.importing.report import DEFAULT_COLLECTION, Outcome
from documents.models import Document
from documents.permissions import check_import
from documents.reading.sources import saved_uploads
from documents.web.parameters import Parameters


class UploadParameters(Parameters):
    file = serializers.ListField(
        child=serializers.FileField(), min_length=1, help_text="XML files or archives."
    )
    collection = serializers.CharField(default=DEFAULT_COLLECTION)
    private = serializers.BooleanField(default=False)
    repair = serializers.BooleanField(default=False)
    profile = serializers.CharField(default="")


def import_upload(user: Any, data: Any) -> tuple[dict[str, Any], int]:
    """The import's report, with the document's own fields if there is just one; and the status."""
    parameters = UploadParameters.read(data)
    files = parameters.pop("file")
    options = ImportOptions(**parameters)
    check_import(user, options)
    with saved_uploads(files) as paths:
        report = import_paths(paths, options)
    answer = report.to_json()
    stored = [result.document for result in report.files if result.document]
    if len(stored) == 1:
        answer |= describe_document(Document.objects.get(pk=stored[0]), Access.for_user(user))
    if report.failures or not stored:
        causes = [failure.detail for failure in report.failures]
        return answer | {
            "detail": " ".join(causes) or _("There is no XML file in the upload.")
        }, 400
    return answer, 201 if report.having(Outcome.IMPORTED) else 200
