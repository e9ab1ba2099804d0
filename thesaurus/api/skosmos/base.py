"""What the routes of Skosmos's REST API share."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core import limits
from core.database import batches, snapshot
from core.errors import NotFoundError
from core.http.cors import ForeignRoute
from core.http.parameters import Parameters, key_field
from documents.access.rules import Access
from thesaurus.concepts.labels import display_label
from thesaurus.concepts.names import find_thesaurus
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.formats.identifiers import NOTATION
from thesaurus.formats.vocabulary import minted_uri
from thesaurus.models import Concept, Identifier, Term, Thesaurus

_SKOS = ("prefLabel", "altLabel", "hiddenLabel", "notation")
CONTEXT = {
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "uri": "@id",
    "type": "@type",
    **{name: f"skos:{name}" for name in _SKOS},
    **{name: f"skos:{name}" for name in ("broader", "narrower", "related")},
}


class Asked(Parameters):
    uri = serializers.CharField(default="")
    lang = serializers.CharField(default="")
    labellang = serializers.CharField(default="")
    query = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)
    label = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)  # type: ignore[assignment]
    vocab = serializers.CharField(default="")
    parent = serializers.CharField(default="")  # type: ignore[assignment]
    group = serializers.CharField(default="")
    format = serializers.CharField(default="")
    unique = serializers.BooleanField(default=False)
    maxhits = key_field("")
    limit = key_field("")
    offset = key_field("")


class SkosmosRoute(ForeignRoute):
    """A subclass gives `answer`, which has the request's parameters and access as attributes."""

    def get(self, request: Request, vocabulary: str = "") -> HttpResponseBase:
        self.asked = Asked.read(request.query_params)
        with snapshot():
            self.access = Access.for_user(request.user)
            self.concepts: QuerySet[Concept] = visible_concepts(self.access).defer("statements")
            if vocabulary:
                self.thesaurus = find_thesaurus(self.access, vocabulary)
                self.concepts = self.concepts.filter(thesaurus=self.thesaurus)
            answer = self.answer()
        if isinstance(answer, HttpResponseBase):
            return answer
        return Response({"@context": CONTEXT, "uri": self.asked["uri"], **answer})

    def answer(self) -> dict[str, Any] | HttpResponseBase:
        raise NotImplementedError

    def concept(self, uri: str = "") -> Concept:
        found = self.concepts.filter(uri=uri or self.asked["uri"]).order_by("pk").first()
        if found is None:
            raise NotFoundError(_("There is no such concept."))
        return found

    def most(self, name: str) -> int:
        return min(self.asked.get(name) or limits.PAGE_SIZE, limits.PAGE_SIZE)

    def named(self, concepts: Iterable[Concept], language: str = "") -> list[dict[str, Any]]:
        """The `uri`, the `prefLabel` and any `notation` of each."""
        listed = list(concepts)
        terms: dict[int, list[Any]] = {concept.pk: [] for concept in listed}
        notations: dict[int, str] = {}
        for some in batches(terms):
            own = Term.objects.filter(concept__in=some).order_by("pk")
            for key, *term in own.values_list("concept", "text", "language", "kind"):
                terms[key].append(term)
            codes = Identifier.objects.filter(concept__in=some, kind=NOTATION).order_by("-pk")
            notations.update(codes.values_list("concept", "value"))
        language = language or self.asked["lang"] or "en"
        return [
            {"uri": one.uri, "prefLabel": display_label(terms[one.pk], language)}
            | ({"notation": notations[one.pk]} if one.pk in notations else {})
            for one in listed
        ]


def scheme_uri(thesaurus: Thesaurus) -> str:
    return thesaurus.uri or minted_uri("scheme", thesaurus.name)
