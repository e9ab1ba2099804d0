"""The thesaurus pages cannot import search, so they load these by name."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from documents import limits
from documents.access import Access
from documents.database import snapshot
from documents.web.pages import reading_page
from documents.web.parameters import Parameters, key_field, with_page_links
from documents.web.schemas import ListSchema
from search.curation.evidence import as_phrase, concept_fragments, term_evidence, unused_terms
from search.parameters import HitSchema
from thesaurus.curation.rules import TERM_LENGTH
from thesaurus.hierarchy import narrower_of
from thesaurus.models import Thesaurus
from thesaurus.visibility import visible_concepts, visible_terms, visible_thesauri

SHOWN_FRAGMENTS = 5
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


@reading_page
def fragments_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    concept = get_object_or_404(visible_concepts(access), pk=key)
    asked, answer = concept_fragments(concept, access, SHOWN_FRAGMENTS)
    context = {
        "concept": concept,
        "answer": answer,
        "search_url": reverse("search", query=asked),
        "narrower_url": reverse("search", query=asked | {"expand": "narrower"}),
        "has_narrower": narrower_of(concept, access).exists(),
        "api_url": reverse("api:search", query=asked),
    }
    return render(request, "thesaurus/fragments.html", context)


class UnusedParameters(Parameters):
    offset = key_field("Terms to pass over, in alphabetical order.")
    limit = serializers.IntegerField(
        default=limits.PAGE_SIZE,
        min_value=1,
        max_value=limits.PAGE_SIZE,
        help_text="Terms to check.",
    )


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


def _unused(request: HttpRequest, access: Access, thesaurus: Thesaurus) -> dict[str, Any]:
    asked = UnusedParameters.read(request.GET)
    offset, limit = asked.get("offset", 0), asked["limit"]
    terms = visible_terms(access).filter(concept__thesaurus=thesaurus, concept__is_deprecated=False)
    some = list(terms.order_by("key", "pk")[offset : offset + limit])
    results = [
        {"id": term.pk, "concept": term.concept_id, "text": term.text}
        for term in unused_terms(some, access)
    ]
    answer = {"count": terms.count(), "checked": len(some), "results": results}
    return with_page_links(answer, request, limit, offset)


class UnusedRoute(APIView):
    @extend_schema(parameters=[UnusedParameters], responses=UnusedSchema)
    def get(self, request: Request, id: int) -> Response:
        """Checks a page of a thesaurus's terms, and gives those that no document uses."""
        with snapshot():
            access = Access.for_user(request.user)
            thesaurus = get_object_or_404(visible_thesauri(access), pk=id)
            return Response(_unused(request, access, thesaurus))


@reading_page
def unused_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    thesaurus = get_object_or_404(visible_thesauri(access), pk=key)
    context = {
        "thesaurus": thesaurus,
        "answer": _unused(request, access, thesaurus),
        "api_url": reverse("api:unused-terms", args=[key], query=request.GET),
    }
    return render(request, "thesaurus/unused.html", context)
