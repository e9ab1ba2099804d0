"""An import through the API, and the routes that follow one in the background."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.http.parameters import Parameters
from core.http.rest import MAX_INTEGER
from documents.access.descriptions import describe_document
from documents.access.rules import Access
from documents.api.schemas import FileResultSchema
from documents.classifications.registry import LAYOUTS
from documents.importer.report import DEFAULT_COLLECTION, Outcome
from documents.models import Document, Upload, UploadKind
from documents.revisions.parameters import widen_access_field
from documents.uploads.importer import import_files
from documents.uploads.queue import enqueue, find_upload, visible_uploads
from documents.uploads.runner import wake


def _column(role: str) -> serializers.CharField:
    help_text = f"A classification's column of {role}: its heading, or its number from 1."
    return serializers.CharField(required=False, help_text=help_text)


class UploadParameters(Parameters):
    file = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        min_length=1,
        help_text="XML files or archives, or classifications.",
    )
    kind = serializers.ChoiceField(UploadKind.values, default=UploadKind.DOCUMENTS.value)
    background = serializers.BooleanField(
        default=False, help_text="Answer 202 at once, with an upload to follow."
    )
    collection = serializers.CharField(default=DEFAULT_COLLECTION)
    private = serializers.BooleanField(default=False)
    repair = serializers.BooleanField(default=False)
    assemble = serializers.BooleanField(
        default=False, help_text="Resolve XInclude, conref and keyref inside the upload."
    )
    widen_access = widen_access_field()
    trash_missing = serializers.BooleanField(
        default=False, help_text="Trash the documents that an archive of this name no longer has."
    )
    profile = serializers.CharField(default="")
    layout = serializers.ChoiceField(list(LAYOUTS), required=False, help_text="A classification's.")
    language = serializers.CharField(required=False, help_text="A code, for text that states none.")
    encoding = serializers.CharField(required=False, help_text="For files that state none.")
    header_line = serializers.IntegerField(
        required=False, min_value=0, max_value=MAX_INTEGER, help_text="0 for a table without one."
    )
    label_column = _column("labels")
    code_column = _column("codes")
    parent_column = _column("parents")


class UploadSummary(serializers.ModelSerializer):
    owner = serializers.CharField(source="owner.username")
    names = serializers.ListField(child=serializers.CharField())
    collection = serializers.CharField(source="options.collection")
    state = serializers.CharField(help_text="waiting, running, done or failed.")
    url = serializers.CharField(source="get_absolute_url")

    class Meta:
        model = Upload
        fields = [
            *("id", "owner", "names", "collection", "state", "percent", "attempts", "detail"),
            *("made_at", "url"),
        ]


class UploadStatus(UploadSummary):
    files = FileResultSchema(many=True, source="report.files", default=[])

    class Meta(UploadSummary.Meta):
        fields = [*UploadSummary.Meta.fields, "files"]


class UploadsRoute(generics.ListAPIView):
    """Background imports, newest first: your own, or all if you may read everything."""

    serializer_class = UploadSummary
    queryset = Upload.objects.none()

    def get_queryset(self) -> Any:
        return visible_uploads(self.request.user).select_related("owner").defer("report")


class UploadRoute(APIView):
    @extend_schema(responses=UploadStatus)
    def get(self, request: Request, pk: int) -> Response:
        """`files` is filled when the state is `done`. More than one attempt means a restart."""
        upload = find_upload(request.user, pk)
        if not upload.is_finished:
            wake()  # The machine that had it may be gone.
        return Response(UploadStatus(upload).data)


def start_upload(user: Any, parameters: dict[str, Any]) -> Upload:
    upload = enqueue(user, *_split(parameters))
    wake()
    return upload


def _split(parameters: dict[str, Any]) -> tuple[list[Any], str, dict[str, Any]]:
    options = dict(parameters)
    del options["background"]
    return options.pop("file"), options.pop("kind"), options


def import_upload(user: Any, data: Any) -> Response:
    """The import's report, with the document's own fields if there is just one."""
    parameters = UploadParameters.read(data)
    if parameters["background"]:
        upload = start_upload(user, parameters)
        headers = {"Location": reverse("api:upload", args=[upload.pk])}
        return Response(UploadStatus(upload).data, status=202, headers=headers)
    report = import_files(user, *_split(parameters))
    answer = report.to_json()
    stored = [result.document for result in report.files if result.document]
    if len(stored) == 1 and (document := Document.objects.filter(pk=stored[0]).first()):
        answer |= describe_document(document, Access.for_user(user))
    if report.failures or not stored:
        causes = " ".join(failure.detail for failure in report.failures)
        answer["detail"] = causes or _("There is no XML file in the upload.")
        return Response(answer, status=400)
    return Response(answer, status=201 if report.having(Outcome.IMPORTED) else 200)
