from collections.abc import Callable
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core import limits
from core.http.parameters import Parameters, key_field
from thesaurus.api import concept_serializers as bodies
from thesaurus.api.base import IF_MATCH, WorkbenchViewSet, etag
from thesaurus.concepts import hierarchy
from thesaurus.concepts.completion import find_concepts
from thesaurus.concepts.labels import in_language
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.curation import concepts as editing
from thesaurus.curation import hierarchy as reshaping
from thesaurus.curation import nodes
from thesaurus.curation.collections import members_of
from thesaurus.exchange.exporter import CONCEPT_FORMATS, EXPORT_FORMATS, export_concept
from thesaurus.models import Concept, Relation, RelationKind


class InLanguage(Parameters):
    language = serializers.CharField(
        default="", help_text="Of the labels. A concept with no term in it keeps its usual label."
    )


class ConceptFilters(InLanguage):
    q = serializers.CharField(
        required=False,
        max_length=limits.QUERY_LENGTH,
        help_text="Part of a term, the start of a notation, or a mapped URI.",
    )
    thesaurus = key_field("Only the concepts of this thesaurus.")
    broader = key_field("Only the narrower concepts of this one.")
    node = key_field("Only the concepts of this outline node.")
    uri = serializers.CharField(required=False)
    group = serializers.CharField(required=False, help_text="The URI of a SKOS collection.")
    top = serializers.BooleanField(default=False, help_text="Only those with no broader concept.")


class SkosFormat(Parameters):
    format = serializers.ChoiceField(CONCEPT_FORMATS, default="turtle")


def _changes(body: type[serializers.Serializer] | None) -> Callable[[Any], Any]:
    return extend_schema(request=body, parameters=[IF_MATCH])


@extend_schema_view(list=extend_schema(parameters=[ConceptFilters]))
class ConceptViewSet(mixins.ListModelMixin, WorkbenchViewSet):
    """Concepts, with their terms, notes and relations."""

    model_name = "concept"
    filters = ConceptFilters
    serializer_class = bodies.ConceptSerializer

    def get_queryset(self) -> QuerySet[Concept]:
        visible, asked = visible_concepts(self.access), self.asked
        exact = {name: asked[name] for name in ("thesaurus", "uri") if name in asked}
        concepts = visible.filter(**exact).order_by("pk")
        if "broader" in asked:
            above = visible.filter(pk=asked["broader"])
            below = Relation.objects.filter(target__in=above, kind=RelationKind.BROADER)
            concepts = concepts.filter(pk__in=below.values("source"))
        if "group" in asked:
            concepts = members_of(asked["group"], concepts)
        if "node" in asked:
            concepts = concepts.filter(links__node__in=self.access.nodes().filter(pk=asked["node"]))
        if asked.get("top"):
            concepts = concepts.filter(~hierarchy.has_broader(self.access))
        if "q" in asked:
            concepts = find_concepts(asked["q"], concepts)
        return bodies.with_details(concepts, self.access) if self.action == "list" else concepts

    @cached_property
    def language(self) -> str:
        return InLanguage.read(self.request.query_params)["language"]

    def paginate_queryset(self, queryset: Any) -> Any:
        return self._in_language(list(super().paginate_queryset(queryset) or []))

    def _in_language(self, concepts: list[Any]) -> list[Concept]:
        targets = [each.target for concept in concepts for each in concept.outgoing.all()]
        replacing = [concept.replacement for concept in concepts if concept.replacement]
        in_language([*concepts, *targets, *replacing], self.language)
        return concepts

    def _answer(self, concept: Concept, code: int = status.HTTP_200_OK) -> Response:
        now = bodies.with_details(Concept.objects.filter(pk=concept.pk), self.access).get()
        data = self.get_serializer(self._in_language([now])[0]).data
        return Response(data, code, headers=etag(now.version))

    @extend_schema(parameters=[InLanguage])
    def retrieve(self, request: Request, id: str) -> Response:
        return self._answer(self.get_object())

    @extend_schema(request=bodies.NewConceptSerializer, responses={201: bodies.ConceptSerializer})
    def create(self, request: Request) -> Response:
        values = self.body(bodies.NewConceptSerializer)
        thesaurus, uri = values.pop("thesaurus", None), values.pop("uri", "")
        made = editing.create_concept(self.user, bodies.as_edit(values), thesaurus, uri)
        return self._answer(made, status.HTTP_201_CREATED)

    @_changes(bodies.ConceptEditSerializer)
    def partial_update(self, request: Request, id: str) -> Response:
        concept, values = self.get_object(), self.body(bodies.ConceptEditSerializer)
        # A form cannot leave out a list, and must not empty one by that.
        edit = bodies.as_edit({name: values[name] for name in values if name in request.data})
        return self._answer(editing.edit_concept(self.user, concept, edit, self.version))

    @_changes(None)
    def destroy(self, request: Request, id: str) -> Response:
        editing.delete_concept(self.user, self.get_object(), self.version)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @_changes(bodies.MergeSerializer)
    @action(detail=True, methods=["post"])
    def merge(self, request: Request, id: str) -> Response:
        """Gives all that it has to another concept, which is the answer, and deprecates it."""
        concept, into = self.get_object(), self.body(bodies.MergeSerializer)["into"]
        return self._answer(reshaping.merge_concepts(self.user, concept, into, self.version))

    @_changes(bodies.MoveSerializer)
    @action(detail=True, methods=["post"])
    def move(self, request: Request, id: str) -> Response:
        """Puts it, with all below it, under another concept."""
        concept, where = self.get_object(), self.body(bodies.MoveSerializer)
        return self._answer(
            reshaping.move_concept(self.user, concept, version=self.version, **where)
        )

    @_changes(bodies.DeprecateSerializer)
    @action(detail=True, methods=["post"])
    def deprecate(self, request: Request, id: str) -> Response:
        """Takes it out of use, with or without a replacement."""
        concept, asked = self.get_object(), self.body(bodies.DeprecateSerializer)
        other, also = asked.get("replaced_by"), asked.get("also", [])
        return self._answer(
            reshaping.deprecate_concept(self.user, concept, other, self.version, also)
        )

    @_changes(None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, id: str) -> Response:
        """Puts a deprecated concept back in use."""
        return self._answer(reshaping.restore_concept(self.user, self.get_object(), self.version))

    @extend_schema(request=bodies.LinkSerializer)
    @action(detail=True, methods=["post"])
    def link(self, request: Request, id: str) -> Response:
        """Makes its terms find an outline node."""
        concept = self.get_object()
        nodes.link_node(self.user, self.body(bodies.LinkSerializer)["node"], concept)
        return self._answer(concept)

    @extend_schema(request=bodies.LinkSerializer)
    @action(detail=True, methods=["post"])
    def unlink(self, request: Request, id: str) -> Response:
        """Takes away its link to an outline node."""
        concept = self.get_object()
        nodes.unlink_node(self.user, self.body(bodies.LinkSerializer)["node"], concept)
        return self._answer(concept)

    @extend_schema(parameters=[SkosFormat], responses={(200, "text/turtle"): OpenApiTypes.STR})
    @action(detail=True)
    def skos(self, request: Request, id: str) -> HttpResponse:
        """Its statements as SKOS."""
        format = SkosFormat.read(request.query_params)["format"]
        content = export_concept(self.get_object(), format, self.access)
        return HttpResponse(content, content_type=EXPORT_FORMATS[format].media_type)
