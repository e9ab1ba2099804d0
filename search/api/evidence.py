from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import Parameters
from core.http.rest import ListSchema
from documents.access.rules import Access
from search.evidence.effects import SwampingParameters, effect_of_synonym, list_swamping
from search.evidence.terms import as_phrase, term_evidence
from search.evidence.unused import UnusedParameters, list_unused
from search.results.parameters import HitSchema
from thesaurus.concepts.visibility import visible_thesauri
from thesaurus.curation.rules import TERM_LENGTH

MOST_TERMS = 30


class EvidenceParameters(Parameters):
    term = serializers.ListField(
        child=serializers.CharField(max_length=TERM_LENGTH),
        max_length=MOST_TERMS,
        help_text="A term, saved or not.",
    )


class EvidenceSchema(serializers.Serializer):
    term = serializers.CharField()
    count = serializers.IntegerField(help_text="Fragments that hold it.")
    summary = serializers.CharField(help_text="The count, in words.")
    url = serializers.CharField(help_text="The search for it.")
    sample = HitSchema(allow_null=True)


class EvidenceRoute(APIView):
    @extend_schema(
        parameters=[EvidenceParameters],
        responses=inline_serializer("EvidenceList", {"results": EvidenceSchema(many=True)}),
    )
    def get(self, request: Request) -> Response:
        """How many fragments each term finds by itself, and one of them."""
        terms = EvidenceParameters.read(request.query_params)["term"]
        with snapshot():
            results = term_evidence(terms, Access.for_user(request.user))
        for result in results:
            count = result["count"]
            found = ngettext("%s fragment", "%s fragments", count) % f"{count:,}"
            result["summary"] = found if count else _("In no document")
            result["url"] = reverse(
                "search", query={"q": as_phrase(result["term"]), "expand": "none"}
            )
        return Response({"results": results})


class UnusedSchema(ListSchema):
    checked = serializers.IntegerField(help_text="Of the `count` terms of the thesaurus.")
    results = inline_serializer(
        "UnusedTerm",
        {
            "id": serializers.IntegerField(),
            "concept": serializers.IntegerField(),
            "text": serializers.CharField(),
        },
        many=True,
    )


class UnusedRoute(APIView):
    @extend_schema(parameters=[UnusedParameters], responses=UnusedSchema)
    def get(self, request: Request, id: int) -> Response:
        """Checks a page of a thesaurus's terms, and gives those that no document uses."""
        with snapshot():
            access = Access.for_user(request.user)
            thesaurus = get_object_or_404(visible_thesauri(access), pk=id)
            return Response(list_unused(request, access, thesaurus))


class EffectParameters(Parameters):
    q = serializers.CharField(max_length=TERM_LENGTH // 2, help_text="A term that is searched for.")
    synonym = serializers.CharField(max_length=TERM_LENGTH // 2, help_text="One that it would add.")


class EffectSchema(serializers.Serializer):
    before = serializers.IntegerField()
    after = serializers.IntegerField()
    summary = serializers.CharField(help_text="The two counts, in words.")


class EffectRoute(APIView):
    @extend_schema(parameters=[EffectParameters], responses=EffectSchema)
    def get(self, request: Request) -> Response:
        """How many hits a search has, and how many it would have with a synonym."""
        asked = EffectParameters.read(request.query_params)
        with snapshot():
            before, after = effect_of_synonym(
                asked["q"], asked["synonym"], Access.for_user(request.user)
            )
        summary = _("Hits for “%(query)s”: %(before)s now, %(after)s once this is accepted.")
        summary %= {"query": asked["q"], "before": f"{before:,}", "after": f"{after:,}"}
        return Response({"before": before, "after": after, "summary": summary})


class SwampingSchema(ListSchema):
    checked = serializers.IntegerField(help_text="Of the `count` concepts of the thesaurus.")
    results = inline_serializer(
        "SwampingTerm",
        {
            **{name: serializers.IntegerField() for name in ("id", "concept", "hits", "without")},
            **{name: serializers.CharField() for name in ("text", "language", "label")},
        },
        many=True,
    )


class SwampingRoute(APIView):
    @extend_schema(parameters=[SwampingParameters], responses=SwampingSchema)
    def get(self, request: Request, id: int) -> Response:
        """Checks a page of concepts for terms that multiply the hits of their label by ten."""
        with snapshot():
            access = Access.for_user(request.user)
            thesaurus = get_object_or_404(visible_thesauri(access), pk=id)
            return Response(list_swamping(request, access, thesaurus))
