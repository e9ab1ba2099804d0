"""Public browsing."""

from itertools import groupby
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.vary import vary_on_headers
from rest_framework import serializers

from core import limits
from core.http.parameters import Parameters, key_field, with_page_links
from documents.access.rules import Access
from documents.views.pages import reading_page
from thesaurus.concepts import hierarchy
from thesaurus.concepts.alphabet import Index
from thesaurus.concepts.completion import find_concepts, matched_name
from thesaurus.concepts.visibility import (
    counted_thesauri,
    visible_concepts,
    visible_thesauri,
)
from thesaurus.exchange.exporter import EXPORT_FORMATS
from thesaurus.exchange.linked_data import MEDIA_TYPES, concept_response
from thesaurus.models import Concept, Term, TermKind
from thesaurus.views import tree

PAGE_SIZE = 100
SHOWN_NODES = 20


class Browsing(Parameters):
    q = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)
    letter = serializers.CharField(default="")
    language = serializers.CharField(default="")
    under = key_field("The broader concept.")
    pinned = key_field("A concept that the first page has listed already.")
    offset = key_field("Items to skip.")


def _paged(request: HttpRequest, found: QuerySet, given: dict[str, Any]) -> dict[str, Any]:
    offset = given.get("offset", 0)
    answer = {"count": found.count(), "results": list(found[offset : offset + PAGE_SIZE])}
    return with_page_links(answer, request, PAGE_SIZE, offset)


def _matches(request: HttpRequest, concepts: QuerySet[Concept], given: dict[str, Any]) -> Any:
    if not given["q"]:
        return None
    found = find_concepts(given["q"], concepts).prefetch_related("terms", "thesaurus")
    matches = _paged(request, found, given)
    matches["results"] = [(each, matched_name(given["q"], each)) for each in matches["results"]]
    return matches


@reading_page
def thesaurus_list(request: HttpRequest, access: Access) -> HttpResponse:
    given = Browsing.read(request.GET)
    context = {
        "thesauri": counted_thesauri(access),
        "q": given["q"],
        "matches": _matches(request, visible_concepts(access), given),
        "api_url": reverse("api:concept-list", query={"q": given["q"]})
        if given["q"]
        else reverse("api:thesaurus-list"),
    }
    return render(request, "thesaurus/list.html", context)


@reading_page
def thesaurus_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    given = Browsing.read(request.GET)
    thesaurus = get_object_or_404(counted_thesauri(access), pk=key)
    matches = _matches(request, visible_concepts(access).filter(thesaurus=thesaurus), given)
    context = {
        "thesaurus": thesaurus,
        "q": given["q"],
        "matches": matches,
        "level": None if matches else tree.load_level(thesaurus, None, access),
        "formats": EXPORT_FORMATS,
        "reconcile_url": request.build_absolute_uri(reverse("api:reconcile", args=[key])),
        "api_url": reverse("api:thesaurus-detail", args=[key]),
    }
    return render(request, "thesaurus/thesaurus.html", context)


@reading_page
def level_items(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    given = Browsing.read(request.GET)
    thesaurus = get_object_or_404(visible_thesauri(access), pk=key)
    concepts = visible_concepts(access).filter(thesaurus=thesaurus)
    above = get_object_or_404(concepts, pk=given["under"]) if "under" in given else None
    level = tree.load_level(
        thesaurus, above, access, given.get("offset", 0), given.get("pinned", 0)
    )
    return render(request, "thesaurus/parts/level.html", {"level": level})


@reading_page
def index_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    given = Browsing.read(request.GET)
    thesaurus = get_object_or_404(counted_thesauri(access), pk=key)
    own = visible_concepts(access).filter(thesaurus=thesaurus, pk=OuterRef("concept"))
    index = Index(Term.objects.filter(Exists(own)).exclude(kind=TermKind.HIDDEN), given["language"])
    letter = given["letter"].upper() or next(iter(index.headings), "")
    filed = index.filed_under(letter)
    context = {
        "thesaurus": thesaurus,
        "headings": index.headings,
        "letter": letter,
        "languages": list(filter(None, index.languages)) if len(index.languages) > 1 else [],
        "language": given["language"],
        "terms": _paged(request, filed.prefetch_related("concept"), given),
        "api_url": reverse("api:term-list", query={"thesaurus": key}),
    }
    return render(request, "thesaurus/index.html", context)


@vary_on_headers("Accept")
@reading_page
def concept_page(request: HttpRequest, access: Access, key: int) -> HttpResponseBase:
    given = Browsing.read(request.GET)
    concept = get_object_or_404(visible_concepts(access), pk=key)
    if (wanted := request.get_preferred_type(["text/html", *MEDIA_TYPES])) in MEDIA_TYPES:
        return concept_response(concept, wanted, access)
    paths = hierarchy.paths_to(concept, access)
    narrower = _paged(request, hierarchy.narrower_of(concept, access).defer("statements"), given)
    broader = list(hierarchy.broader_of(concept, access))
    related = list(hierarchy.related_to(concept, access))
    terms = concept.terms.exclude(kind=TermKind.HIDDEN).order_by("language", "kind", "pk")
    context = {
        "concept": concept,
        "thesaurus": concept.thesaurus,
        "level": tree.opened_to(concept, paths[0] if paths else [], access),
        "paths": paths,
        "languages": [(tag, list(own)) for tag, own in groupby(terms, lambda term: term.language)],
        "notes": concept.notes.order_by("kind", "language", "pk"),
        "broader": broader,
        "narrower": narrower,
        "related": related,
        "replacement": visible_concepts(access).filter(replaces=concept).first(),
        "nodes": access.nodes()
        .filter(links__concept=concept)
        .select_related("document")[:SHOWN_NODES],
        "api_url": reverse("api:concept-detail", args=[key]),
    }
    ancestors = [each for path in paths for each in path]
    tree.in_reader_language([concept, *ancestors, *broader, *related, *narrower["results"]])
    return render(request, "thesaurus/concept.html", context)
