"""The W3C Reconciliation Service API 0.2, as OpenRefine speaks it. An entity's id is its URI."""

import json
from typing import Any

from django.http import HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core import limits
from core.errors import InputError, LimitError
from core.http.cors import OpenRoute
from core.http.parameters import Parameters, key_field
from documents.access.rules import Access
from thesaurus.concepts import hierarchy
from thesaurus.concepts.completion import find_concepts
from thesaurus.concepts.labels import in_language, is_in
from thesaurus.concepts.visibility import visible_concepts, visible_thesauri
from thesaurus.models import Concept, NoteKind, Thesaurus
from thesaurus.review.reconciliation import Matcher

SKOS = "http://www.w3.org/2004/02/skos/core#"
CONCEPT_TYPE = {"id": f"{SKOS}Concept", "name": "Concept"}
MAX_BATCH = 200
MAX_CANDIDATES = 100
SUGGESTIONS = 20


class InLanguage(Parameters):
    language = serializers.CharField(
        default="", help_text="Of the names, where a concept has one in it."
    )
    lang = serializers.CharField(
        default="", allow_null=True, help_text="The same, as clients name it."
    )


class QueryBatch(InLanguage):
    queries = serializers.CharField(
        required=False, help_text='JSON, such as {"q0": {"query": "skull", "limit": 3}}.'
    )


class OneQuery(InLanguage):
    query = serializers.CharField(default="", allow_blank=True, allow_null=True)
    limit = serializers.IntegerField(default=10, min_value=0)


class Prefix(InLanguage):
    prefix = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)
    cursor = key_field("Suggestions to skip.")


class Entity(Parameters):
    id = serializers.CharField(help_text="The concept's URI.")


class ServiceView(OpenRoute):
    def initial(self, request: Request, *args: Any, **keys: Any) -> None:
        super().initial(request, *args, **keys)
        self.access = Access.for_user(request.user)
        self.thesaurus: Thesaurus = get_object_or_404(visible_thesauri(self.access), pk=keys["id"])
        self.concepts = visible_concepts(self.access).filter(thesaurus=self.thesaurus)
        asked = InLanguage.read(request.query_params)
        self.language: str = asked["language"] or asked["lang"]

    def entity(self, concept: Concept, language: str) -> dict[str, Any]:
        """Its description tells it from its namesakes."""
        notes = concept.notes.filter(kind__in=[NoteKind.DEFINITION, NoteKind.SCOPE]).order_by("pk")
        texts = [
            note.text
            for note in sorted(
                notes, key=lambda it: not is_in(it.language, language or it.language)
            )
        ]
        _concept, *broader = in_language(
            [concept, *hierarchy.broader_of(concept, self.access)[:3]], language
        )
        description = texts[0] if texts else "; ".join(each.label for each in broader)
        return {"id": concept.uri, "name": concept.label, "description": description}


class ReconcileView(ServiceView):
    @extend_schema(parameters=[QueryBatch], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, id: int) -> Response:
        """The service's manifest, or with `queries` their candidates."""
        return self._answer(request, request.query_params)

    @extend_schema(
        request={"application/x-www-form-urlencoded": QueryBatch}, responses=OpenApiTypes.OBJECT
    )
    def post(self, request: Request, id: int) -> Response:
        """The candidates of each query in the batch."""
        return self._answer(request, request.data or request.query_params)

    def _answer(self, request: Request, given: Any) -> Response:
        queries = QueryBatch.read(given).get("queries")
        if queries is None:
            return Response(self._manifest(request))
        matcher = Matcher(self.concepts)
        batch = _read_batch(queries)
        return Response(
            {name: {"result": self._candidates(matcher, **batch[name])} for name in batch}
        )

    def _manifest(self, request: Request) -> dict[str, Any]:
        service = request.build_absolute_uri(reverse("api:reconcile", args=[self.thesaurus.pk]))
        page = request.build_absolute_uri(self.thesaurus.get_absolute_url())
        return {
            "versions": ["0.2"],
            "name": str(self.thesaurus),
            "identifierSpace": self.thesaurus.uri or page,
            "schemaSpace": SKOS,
            "defaultTypes": [CONCEPT_TYPE],
            "view": {"url": service + "view/?id={{id}}"},
            "suggest": {
                "entity": {"service_url": service.rstrip("/"), "service_path": "/suggest/"}
            },
        }

    def _candidates(
        self, matcher: Matcher, query: str | None, limit: int, language: str, lang: str | None
    ) -> list[dict[str, Any]]:
        language = language or lang or self.language
        found = matcher.candidates(
            (query or "")[: limits.QUERY_LENGTH], min(limit, MAX_CANDIDATES), language
        )
        return [
            self.entity(each.concept, language)
            | {"type": [CONCEPT_TYPE], "score": each.score, "match": each.is_match}
            for each in found
        ]


def _read_batch(queries: str) -> dict[str, dict[str, Any]]:
    try:
        batch = json.loads(queries)
        json.dumps(batch, ensure_ascii=False).encode()  # Refuses half a surrogate pair.
    except (ValueError, RecursionError) as error:
        raise InputError(_("queries is not valid JSON: %s") % error) from None
    if not isinstance(batch, dict):
        raise InputError(_("queries must be an object, with a query under each name."))
    if len(batch) > MAX_BATCH:
        raise LimitError(_("A batch can have at most %d queries.") % MAX_BATCH)
    return {name: OneQuery.read(query) for name, query in batch.items()}


class SuggestView(ServiceView):
    @extend_schema(parameters=[Prefix], responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, id: int) -> Response:
        """Autocomplete for a reconciliation client."""
        given = Prefix.read(request.query_params)
        found = find_concepts(given["prefix"], self.concepts.filter(is_deprecated=False))
        start = given.get("cursor", 0)
        page = found[start : start + SUGGESTIONS]
        return Response(
            {
                "result": [
                    self.entity(each, self.language) | {"notable": [CONCEPT_TYPE]} for each in page
                ]
            }
        )


class EntityView(ServiceView):
    @extend_schema(parameters=[Entity], responses={302: None})
    def get(self, request: Request, id: int) -> HttpResponseRedirect:
        """Leads from a concept's URI to its page."""
        concept = get_object_or_404(self.concepts, uri=Entity.read(request.query_params)["id"])
        return HttpResponseRedirect(concept.get_absolute_url())
