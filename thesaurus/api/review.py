"""The history and the review queue. Both are for curators only."""

from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.utils import (
    extend_schema,
    extend_schema_field,
    extend_schema_view,
    inline_serializer,
)
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from core import limits
from core.http.parameters import Parameters, key_field
from thesaurus.api.base import Brief, ConceptKey, WorkbenchViewSet
from thesaurus.concepts.visibility import visible_changes, visible_concepts
from thesaurus.curation import undo as undoing
from thesaurus.curation.descriptions import describe
from thesaurus.curation.differences import OUTCOMES, Difference, differences_csv, differences_of
from thesaurus.editions.conflicts import detail_of
from thesaurus.models import Change, Proposal, ProposalKind, ProposalState
from thesaurus.review import proposals
from thesaurus.review.harvest import harvest_proposals


class ChangeSerializer(serializers.ModelSerializer):
    author = serializers.CharField(source="author_name", help_text="Empty for the command line.")
    description = serializers.SerializerMethodField()
    can_undo = serializers.SerializerMethodField()

    class Meta:
        model = Change
        fields = [
            *("id", "thesaurus", "concept", "label", "action", "author", "made_at"),
            *("description", "undoes", "can_undo"),
        ]

    def get_description(self, change: Change) -> list[str]:
        return describe(change, self.context["view"].access)

    def get_can_undo(self, change: Change) -> bool:
        return undoing.can_undo(change) and undoing.may_undo(self.context["view"].user, change)


class DetailSerializer(serializers.Serializer):
    part = serializers.CharField(help_text="Such as `preferred`, `synonym` or `broader`.")
    language = serializers.CharField()
    before = serializers.CharField(
        help_text="One value on each line. In a conflict, the curators'."
    )
    after = serializers.CharField(help_text="In a conflict, the edition's, which was not taken.")
    is_conflict = serializers.BooleanField()


class DifferenceSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    uri = serializers.CharField()
    change = serializers.ChoiceField(list(OUTCOMES))
    differences = DetailSerializer(many=True)


class DifferenceFormat(Parameters):
    format = serializers.ChoiceField(["json", "csv"], default="json")


def differences_file(differences: list[Difference], name: str) -> StreamingHttpResponse:
    saving: Any = content_disposition_header(True, f"{name}-differences.csv")
    return StreamingHttpResponse(
        differences_csv(differences),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": saving},
    )


class ChangeFilters(Parameters):
    thesaurus = key_field("Only the changes to this thesaurus.")
    concept = key_field("Only the changes that touched this concept.")


@extend_schema_view(list=extend_schema(parameters=[ChangeFilters]))
class ChangeViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, WorkbenchViewSet):
    """Every act of curation, newest first."""

    filters = ChangeFilters
    serializer_class = ChangeSerializer

    def rights_needed(self) -> list[str]:
        may_curate = self.request.user.has_perm("thesaurus.change_concept")
        return [] if may_curate else ["thesaurus.view_change"]

    def get_queryset(self) -> QuerySet[Change]:
        changes, asked = visible_changes(self.access), self.asked
        if "concept" in asked:
            concept = visible_concepts(self.access).filter(pk=asked.pop("concept"))
            changes = changes.filter(subjects__concept__in=concept)
        return changes.filter(**asked)

    @extend_schema(
        parameters=[DifferenceFormat],
        responses=inline_serializer("Differences", {"changes": DifferenceSerializer(many=True)}),
    )
    @action(detail=True)
    def differences(self, request: Request, id: str) -> Response | StreamingHttpResponse:
        """What an edition or a file of edits changed, concept by concept."""
        change = self.get_object()
        found = differences_of(change, self.access)
        if DifferenceFormat.read(request.query_params)["format"] == "csv":
            return differences_file(found, change.label)
        return Response({"changes": [each.to_json() for each in found]})

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, id: str) -> Response:
        """Takes the change back, unless later ones build on it."""
        change = self.get_object()
        if not undoing.may_undo(self.user, change):
            raise PermissionDenied
        undoing.undo(self.user, change)
        return Response(status=status.HTTP_204_NO_CONTENT)


class ProposalSerializer(serializers.ModelSerializer):
    count = serializers.SerializerMethodField()
    conflict = serializers.SerializerMethodField()

    class Meta:
        model = Proposal
        fields = ["id", "kind", "text", "name", "count", "node", "state", "concept", "conflict"]

    @extend_schema_field(DetailSerializer(allow_null=True))
    def get_conflict(self, proposal: Proposal) -> Any:
        detail = detail_of(proposal)
        return detail and detail._asdict()

    def get_count(self, proposal: Proposal) -> int | None:
        return proposals.shown_count(proposal, self.context["view"].access)


class ProposalFilters(Parameters):
    kind = serializers.ChoiceField(ProposalKind.choices, required=False)
    state = serializers.ChoiceField(ProposalState.choices, default=ProposalState.OPEN)


class DecisionSerializer(serializers.Serializer):
    accept = serializers.ListField(
        child=key_field("A proposal."), default=list, max_length=limits.PAGE_SIZE
    )
    reject = serializers.ListField(
        child=key_field("A proposal."), default=list, max_length=limits.PAGE_SIZE
    )


class AcceptSerializer(serializers.Serializer):
    concept = ConceptKey(
        required=False, help_text="By default that of its long form, or a new one."
    )


@extend_schema_view(list=extend_schema(parameters=[ProposalFilters]))
class ProposalViewSet(mixins.ListModelMixin, WorkbenchViewSet):
    """Terms proposed from the documents and from failed searches, and conflicts with editions."""

    filters = ProposalFilters
    serializer_class = ProposalSerializer

    def rights_needed(self) -> list[str]:
        return ["thesaurus.view_proposal"] if self.action == "list" else proposals.RIGHTS_TO_DECIDE

    def get_queryset(self) -> QuerySet[Proposal]:
        return proposals.review_queue(self.access).filter(**self.asked)

    @extend_schema(request=AcceptSerializer, responses=Brief)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, id: str) -> Response:
        """Adds the term, and gives the concept that has it now."""
        concept = proposals.accept(self.user, self.get_object(), **self.body(AcceptSerializer))
        return Response(Brief(concept).data)

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def reject(self, request: Request, id: str) -> Response:
        """It is not proposed again."""
        proposals.reject(self.user, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=DecisionSerializer, responses={204: None})
    @action(detail=False, methods=["post"])
    def decide(self, request: Request) -> Response:
        """Accepts and rejects many: all of them, or none."""
        asked = self.body(DecisionSerializer)
        proposals.decide(self.user, asked["accept"], asked["reject"])
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(
        request=None, responses=inline_serializer("Harvest", {"new": serializers.IntegerField()})
    )
    @action(detail=False, methods=["post"])
    def harvest(self, request: Request) -> Response:
        """Reads the documents for abbreviations and bilingual labels."""
        return Response({"new": harvest_proposals(self.access)})
