from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema, inline_serializer
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core import limits
from core.http.parameters import Parameters
from core.http.rest import MAX_INTEGER
from documents.api.trash import PurgeParameters
from thesaurus.api.base import DocumentKey, WorkbenchViewSet
from thesaurus.api.concept_serializers import GroupSerializer
from thesaurus.api.review import DifferenceSerializer
from thesaurus.concepts.visibility import counted_thesauri
from thesaurus.curation import thesauri
from thesaurus.curation.collections import collections_in, find_collections
from thesaurus.exchange.exporter import EXPORT_FORMATS, export_thesaurus
from thesaurus.exchange.uploads import import_upload
from thesaurus.formats.registry import IMPORT_FORMATS
from thesaurus.formats.table_guesses import LAYOUTS
from thesaurus.models import Thesaurus
from thesaurus.review.quality import quality_report


class ThesaurusSerializer(serializers.ModelSerializer):
    url = serializers.CharField(source="get_absolute_url")
    concepts = serializers.IntegerField(source="concept_count")
    collections = serializers.SerializerMethodField()

    class Meta:
        model = Thesaurus
        fields = [
            "id",
            "name",
            "title",
            "uri",
            "url",
            "concepts",
            "expands_by_default",
            "collections",
        ]

    def get_collections(self, thesaurus: Thesaurus) -> list[int]:
        seen = self.context["view"].access.collections()
        return list(seen.filter(thesauri=thesaurus).values_list("pk", flat=True))


class ThesaurusSettingsSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = serializers.CharField(required=False, allow_blank=True)
    uri = serializers.CharField(required=False, allow_blank=True)
    expands_by_default = serializers.BooleanField(default=True)
    collections = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=MAX_INTEGER),
        required=False,
        help_text="Those that choose it. A collection that chooses any uses only those.",
    )


class ThesaurusFileSerializer(serializers.Serializer):
    file = serializers.FileField()
    name = serializers.CharField(
        required=False, help_text="By default the file's. An existing one gets a new edition."
    )
    dry_run = serializers.BooleanField(default=False, help_text="Report, and store nothing.")
    repair = serializers.BooleanField(default=False, help_text="Repair ill-formed XML.")
    format = serializers.ChoiceField(
        list(IMPORT_FORMATS), required=False, help_text="Detected by default."
    )
    encoding = serializers.CharField(required=False)
    language = serializers.CharField(required=False, help_text="Of terms that state none.")
    layout = serializers.ChoiceField(
        LAYOUTS, required=False, help_text="Of a table with no headings."
    )
    as_edits = serializers.BooleanField(
        default=False, help_text="The file is a curator's changes to the concepts that it lists."
    )
    discard_local = serializers.BooleanField(
        default=False, help_text="The edition wins over curators' removals and renamings."
    )


class DeriveSerializer(serializers.Serializer):
    document = DocumentKey()
    name = serializers.CharField()


class ExportFormat(Parameters):
    format = serializers.ChoiceField(list(EXPORT_FORMATS), default="turtle")


class QualityParameters(Parameters):
    limit = serializers.IntegerField(
        default=100, min_value=0, max_value=limits.PAGE_SIZE, help_text="Of each kind of flaw."
    )


class GroupParameters(Parameters):
    q = serializers.CharField(
        default="", max_length=limits.QUERY_LENGTH, help_text="Part of a label."
    )
    language = serializers.CharField(default="", help_text="Of the labels.")


IMPORT_REPORT = inline_serializer(
    "ThesaurusImportReport",
    {
        "id": serializers.IntegerField(allow_null=True),
        **{name: serializers.CharField() for name in ("name", "format")},
        **{name: serializers.BooleanField() for name in ("dry_run", "is_new")},
        **{name: serializers.IntegerField() for name in ("concepts", "terms", "relations")},
        **{
            name: serializers.IntegerField()
            for name in ("added", "changed", "removed", "deprecated", "conflicts")
        },
        "change": serializers.IntegerField(allow_null=True, help_text="What to undo."),
        "changes": DifferenceSerializer(many=True, help_text="Empty for a first import."),
        "warnings": serializers.ListField(child=serializers.CharField()),
    },
)


class ThesaurusViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, WorkbenchViewSet):
    """Thesauri: importing, exporting and choosing where they are used."""

    model_name = "thesaurus"
    serializer_class = ThesaurusSerializer

    def rights_needed(self) -> list[str]:
        return ["thesaurus.add_thesaurus"] if self.action == "derive" else super().rights_needed()

    def get_queryset(self) -> QuerySet[Thesaurus]:
        return counted_thesauri(self.access)

    def _answer(self, thesaurus: Thesaurus, code: int = status.HTTP_200_OK) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=thesaurus.pk)).data, code)

    @extend_schema(
        request={
            "multipart/form-data": ThesaurusFileSerializer,
            "application/json": ThesaurusSettingsSerializer,
        },
        responses={
            200: IMPORT_REPORT,
            201: PolymorphicProxySerializer(
                "NewThesaurus", [IMPORT_REPORT, ThesaurusSerializer], None
            ),
        },
    )
    def create(self, request: Request) -> Response:
        """Imports a multipart `file` and gives the report, or makes an empty thesaurus."""
        if request.FILES or (isinstance(request.data, dict) and "file" in request.data):
            report = import_upload(self.user, **self.body(ThesaurusFileSerializer))
            is_made = report.is_new and not report.dry_run
            return Response(
                report.to_json(), status.HTTP_201_CREATED if is_made else status.HTTP_200_OK
            )
        made = thesauri.create_thesaurus(self.user, self.body(ThesaurusSettingsSerializer))
        return self._answer(made, status.HTTP_201_CREATED)

    @extend_schema(request=ThesaurusSettingsSerializer)
    def partial_update(self, request: Request, id: str) -> Response:
        thesaurus, settings = (
            self.get_object(),
            self.body(ThesaurusSettingsSerializer, partial=True),
        )
        return self._answer(thesauri.change_settings(self.user, thesaurus, settings))

    @extend_schema(parameters=[PurgeParameters])
    def destroy(self, request: Request, id: str) -> Response:
        """Moves it to the trash, with its history."""
        asked = PurgeParameters.read(request.query_params)
        thesauri.delete_thesaurus(self.user, self.get_object(), **asked)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=DeriveSerializer, responses={201: ThesaurusSerializer})
    @action(detail=False, methods=["post"])
    def derive(self, request: Request) -> Response:
        """Makes a thesaurus from a document's outline."""
        made = thesauri.derive_thesaurus(self.user, **self.body(DeriveSerializer))
        return self._answer(made, status.HTTP_201_CREATED)

    @extend_schema(parameters=[ExportFormat], responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def export(self, request: Request, id: str) -> StreamingHttpResponse:
        """The thesaurus as a file."""
        thesaurus, name = self.get_object(), ExportFormat.read(request.query_params)["format"]
        format = EXPORT_FORMATS[name]
        saving: Any = content_disposition_header(True, thesaurus.name + format.endings[0])
        return StreamingHttpResponse(
            export_thesaurus(thesaurus, name, self.access),
            content_type=format.media_type,
            headers={"Content-Disposition": saving},
        )

    @extend_schema(
        parameters=[GroupParameters],
        responses=inline_serializer("Groups", {"results": GroupSerializer(many=True)}),
    )
    @action(detail=True)
    def groups(self, request: Request, id: str) -> Response:
        """Its SKOS collections."""
        asked = GroupParameters.read(request.query_params)
        known = collections_in(self.get_object(), self.access, asked["language"]).values()
        return Response(
            {"results": GroupSerializer(find_collections(known, asked["q"]), many=True).data}
        )

    @extend_schema(parameters=[QualityParameters], responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def quality(self, request: Request, id: str) -> Response:
        """`cycles`, `clashes` and `orphans`, each with a `count` and the first `results`."""
        limit = QualityParameters.read(request.query_params)["limit"]
        return Response(quality_report(self.get_object(), self.access, limit))
