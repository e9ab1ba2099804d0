from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view, inline_serializer
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core import limits
from core.analysis.words import name_key
from core.database import starts_with
from core.http.parameters import Parameters, key_field
from thesaurus.api.base import IF_MATCH, ConceptKey, NodeKey, TermKindField, WorkbenchViewSet, etag
from thesaurus.concepts.completion import suggest_terms
from thesaurus.concepts.visibility import visible_terms
from thesaurus.curation.concepts import ConceptEdit, edit_concept, save_term
from thesaurus.curation.nodes import add_node_term
from thesaurus.curation.parts import Entry
from thesaurus.models import Term


class TermSerializer(serializers.ModelSerializer):
    kind = TermKindField()

    class Meta:
        model = Term
        fields = ["id", "concept", "text", "language", "kind", "triggers", "is_added", "is_local"]


class TermEditSerializer(serializers.Serializer):
    text = serializers.CharField()
    language = serializers.CharField(allow_blank=True, required=False)
    kind = TermKindField(required=False, help_text="A synonym by default.")


class NewTermSerializer(TermEditSerializer):
    concept = ConceptKey(required=False)
    node = NodeKey(required=False, help_text="An outline node, instead of a concept.")

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if ("concept" in values) == ("node" in values):
            raise serializers.ValidationError(_("Give either a concept or a node."))
        return values


class TermFilters(Parameters):
    q = serializers.CharField(
        required=False, max_length=limits.QUERY_LENGTH, help_text="The start of the term."
    )
    concept = key_field("Only the terms of this concept.")
    thesaurus = key_field("Only the terms of this thesaurus.")
    language = serializers.CharField(required=False)
    kind = TermKindField(required=False)


class Typed(Parameters):
    q = serializers.CharField(default="", max_length=limits.QUERY_LENGTH, help_text="Typed so far.")
    limit = serializers.IntegerField(default=10, min_value=1, max_value=100)
    thesaurus = key_field("By default, those that searches use.")
    language = serializers.CharField(default="", help_text="Its terms come first.")


SUGGESTIONS = inline_serializer(
    "TermSuggestions",
    {
        "results": inline_serializer(
            "TermSuggestion",
            {"value": serializers.CharField(), "label": serializers.CharField()},
            many=True,
        )
    },
)


@extend_schema_view(list=extend_schema(parameters=[TermFilters]))
class TermViewSet(mixins.ListModelMixin, WorkbenchViewSet):
    """Preferred terms and synonyms. The ETag of a term is that of its concept."""

    model_name = "term"
    filters = TermFilters
    serializer_class = TermSerializer

    def get_queryset(self) -> QuerySet[Term]:
        terms, asked = visible_terms(self.access).order_by("pk"), self.asked
        if "q" in asked:
            key = name_key(asked.pop("q"))
            terms = (
                terms.filter(starts_with("key", key)).order_by("key", "pk") if key else terms.none()
            )
        if "thesaurus" in asked:
            asked["concept__thesaurus"] = asked.pop("thesaurus")
        return terms.filter(**asked)

    def _answer(self, term: Term | None, code: int = status.HTTP_200_OK) -> Response:
        assert term is not None
        now = Term.objects.select_related("concept").get(pk=term.pk)
        return Response(TermSerializer(now).data, code, headers=etag(now.concept.version))

    def retrieve(self, request: Request, id: str) -> Response:
        return self._answer(self.get_object())

    @extend_schema(
        request=NewTermSerializer, responses={201: TermSerializer}, parameters=[IF_MATCH]
    )
    def create(self, request: Request) -> Response:
        values = self.body(NewTermSerializer)
        concept, node = values.pop("concept", None), values.pop("node", None)
        if node:
            term: Term | None = add_node_term(self.user, node, Entry(**values))
        else:
            term = save_term(self.user, concept, Entry(**values), self.version)
        return self._answer(term, status.HTTP_201_CREATED)

    @extend_schema(request=TermEditSerializer, parameters=[IF_MATCH])
    def partial_update(self, request: Request, id: str) -> Response:
        term = self.get_object()
        values = {"text": term.text, **self.body(TermEditSerializer, True)}
        entry = Entry(id=term.pk, **values)
        return self._answer(save_term(self.user, term.concept, entry, self.version))

    @extend_schema(request=TermEditSerializer, parameters=[IF_MATCH])
    def update(self, request: Request, id: str) -> Response:
        return self.partial_update(request, id)

    @extend_schema(parameters=[IF_MATCH])
    def destroy(self, request: Request, id: str) -> Response:
        term = self.get_object()
        save_term(self.user, term.concept, Entry("", id=term.pk), self.version)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def prefer(self, request: Request, id: str) -> Response:
        """Makes it the preferred term. The one that was becomes a synonym."""
        term = self.get_object()
        edit_concept(self.user, term.concept, ConceptEdit(preferred=term.pk), self.version)
        return self._answer(term)

    @extend_schema(parameters=[Typed], responses=SUGGESTIONS)
    @action(detail=False)
    def suggest(self, request: Request) -> Response:
        """Autocomplete. A synonym's label is `synonym → preferred term`."""
        typed = Typed.read(request.query_params)
        return Response(
            {
                "results": suggest_terms(
                    typed["q"],
                    self.access,
                    typed["limit"],
                    typed.get("thesaurus"),
                    typed["language"],
                )
            }
        )
