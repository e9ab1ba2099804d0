"""One concept, and those around it."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase

from documents.access.rules import Access
from thesaurus.api.skosmos.base import SkosmosRoute
from thesaurus.concepts import hierarchy
from thesaurus.exchange.linked_data import MEDIA_TYPES, concept_response, thesaurus_response
from thesaurus.models import Concept, TermKind


class LabelRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        concept = self.concept()
        [answer] = self.named([concept])
        own = concept.terms.filter(language__in=["", self.asked["lang"] or "en"]).order_by("pk")
        for name, kind in (("altLabel", TermKind.SYNONYM), ("hiddenLabel", TermKind.HIDDEN)):
            if texts := [term.text for term in own if term.kind == kind]:
                answer[name] = texts
        return answer


class DataRoute(SkosmosRoute):
    def answer(self) -> HttpResponseBase:
        media_type = self.asked["format"].replace(" ", "+").replace("/json", "/ld+json")
        media_type = media_type or self.request.get_preferred_type(list(MEDIA_TYPES)) or ""
        if self.asked["uri"] or "vocabulary" not in self.kwargs:
            return concept_response(self.concept(), media_type or "text/turtle", self.access)
        return thesaurus_response(self.thesaurus, media_type or "text/turtle", self.access)


class NeighboursRoute(SkosmosRoute):
    relation = ""
    _FINDERS: dict[str, Callable[[Concept, Access], QuerySet[Concept]]] = {
        "broader": hierarchy.broader_of,
        "narrower": hierarchy.narrower_of,
        "children": hierarchy.narrower_of,
        "related": hierarchy.related_to,
    }

    def answer(self) -> dict[str, Any]:
        found = self._FINDERS[self.relation](self.concept(), self.access).defer("statements")
        concepts = list(found.annotate(has_children=hierarchy.has_narrower(self.access)))
        named = self.named(concepts)
        if self.relation != "children":
            return {self.relation: named}
        pairs = zip(named, concepts, strict=True)
        return {"narrower": [one | {"hasChildren": own.has_children} for one, own in pairs]}


class TransitiveRoute(SkosmosRoute):
    relation = ""

    def answer(self) -> dict[str, Any]:
        """By URI, the concept itself included, each with its nearest broader or narrower ones."""
        is_upwards = self.relation == "broader"
        edges = hierarchy.walk(self.concept(), self.access, is_upwards, self.most("limit"))
        concepts = self.concepts.in_bulk(edges)
        found = {}
        for key, named in zip(edges, self.named(map(concepts.__getitem__, edges)), strict=True):
            following = [concepts[other].uri for other in edges[key]]
            found[named["uri"]] = named | ({self.relation: following} if following else {})
        return {f"{self.relation}Transitive": found}
