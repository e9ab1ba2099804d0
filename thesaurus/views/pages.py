"""Public browsing."""

from itertools import groupby
from typing import Any
from urllib.parse import urlencode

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
from thesaurus.concepts.labels import in_language
from thesaurus.concepts.replacements import replacements
from thesaurus.concepts.visibility import (
    counted_thesauri,
    visible_concepts,
    visible_terms,
    visible_thesauri,
)
from thesaurus.curation.collections import collections_in, find_collections, members_of
from thesaurus.exchange.exporter import EXPORT_FORMATS
from thesaurus.exchange.linked_data import MEDIA_TYPES, concept_response
from thesaurus.formats.identifiers import (
    COLLECTION,
    MAPPING_KINDS,
    NOTATION,
    mappings_of,
    values_of,
)
from thesaurus.models import Concept, IdentifierKind, Term, TermKind
from thesaurus.views import tree

PAGE_SIZE = 100
SHOWN_NODES = 20


class Browsing(Parameters):
    q = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)
    letter = serializers.CharField(default="")
    language = serializers.CharField(default="")
    group = serializers.CharField(default="")
    under = key_field("The broader concept.")
    pinned = key_field("A concept that the first page has listed already.")
    offset = key_field("Items to skip.")


def _paged(request: HttpRequest, found: QuerySet, given: dict[str, Any]) -> dict[str, Any]:
    offset = given.get("offset", 0)
    answer = {"count": found.count(), "results": list(found[offset : offset + PAGE_SIZE])}
    return with_page_links(answer, request, PAGE_SIZE, offset)


def _language_choice(given: dict[str, Any], terms: QuerySet[Term]) -> dict[str, Any]:
    """`in_language` ends each link that should keep the choice."""
    tags = (
        terms.filter(kind=TermKind.PREFERRED)
        .exclude(language="")
        .values_list("language", flat=True)
    )
    language = given["language"]
    return {
        "language": language,
        "offered_languages": sorted(tags.distinct()),
        "in_language": f"?{urlencode({'language': language})}" if language else "",
    }


def _matches(request: HttpRequest, concepts: QuerySet[Concept], given: dict[str, Any]) -> Any:
    if not given["q"] and not given["group"]:
        return None
    language = tree.shown_language(given["language"])
    if given["group"]:
        concepts = hierarchy.in_order(members_of(given["group"], concepts), language)
    found = find_concepts(given["q"], concepts) if given["q"] else concepts
    matches = _paged(request, found.prefetch_related("terms", "thesaurus"), given)
    in_language(matches["results"], language)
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
    groups = collections_in(thesaurus, access, tree.shown_language(given["language"]))
    own = visible_terms(access).filter(concept__thesaurus=thesaurus)
    context = {
        **_language_choice(given, own),
        "thesaurus": thesaurus,
        "q": given["q"],
        "matches": matches,
        "group": groups.get(given["group"]),
        "groups": [it for it in find_collections(groups.values(), given["q"]) if it.count],
        "level": None
        if matches
        else tree.load_level(thesaurus, None, access, language=given["language"]),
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
        thesaurus, above, access, given.get("offset", 0), given.get("pinned", 0), given["language"]
    )
    return render(
        request,
        "thesaurus/parts/level.html",
        {"level": level, **_language_choice(given, Term.objects.none())},
    )


@reading_page
def index_page(request: HttpRequest, access: Access, key: int) -> HttpResponse:
    given = Browsing.read(request.GET)
    thesaurus = get_object_or_404(counted_thesauri(access), pk=key)
    own = visible_concepts(access).filter(thesaurus=thesaurus, pk=OuterRef("concept"))
    index = Index(Term.objects.filter(Exists(own)).exclude(kind=TermKind.HIDDEN), given["language"])
    letter = given["letter"].upper() or next(iter(index.headings), "")
    filed = _paged(request, index.filed_under(letter).prefetch_related("concept"), given)
    in_language([term.concept for term in filed["results"]], given["language"])
    context = {
        **_language_choice(given, Term.objects.none()),
        "thesaurus": thesaurus,
        "headings": index.headings,
        "letter": letter,
        "languages": list(filter(None, index.languages)) if len(index.languages) > 1 else [],
        "terms": filed,
        "api_url": reverse("api:term-list", query={"thesaurus": key}),
    }
    return render(request, "thesaurus/index.html", context)


def _mappings(concept: Concept) -> list[dict[str, Any]]:
    """Only a web address becomes a link."""
    return [
        {
            "title": IdentifierKind(each["kind"]).label,
            "uri": each["uri"],
            "is_link": each["uri"].startswith(("http://", "https://")),
        }
        for each in sorted(
            mappings_of(concept.statements), key=lambda it: MAPPING_KINDS.index(it["kind"])
        )
    ]


@vary_on_headers("Accept")
@reading_page
def concept_page(request: HttpRequest, access: Access, key: int) -> HttpResponseBase:
    given = Browsing.read(request.GET)
    concept = get_object_or_404(visible_concepts(access), pk=key)
    if (wanted := request.get_preferred_type(["text/html", *MEDIA_TYPES])) in MEDIA_TYPES:
        return concept_response(concept, wanted, access)
    paths = hierarchy.paths_to(concept, access)
    language = tree.shown_language(given["language"])
    below = hierarchy.in_order(hierarchy.narrower_of(concept, access), language)
    narrower = _paged(request, below.defer("statements"), given)
    instead = replacements(concept, access)
    uris = values_of(concept.statements, COLLECTION)
    groups = collections_in(concept.thesaurus, access, language) if uris else {}
    broader = list(hierarchy.broader_of(concept, access))
    related = list(hierarchy.related_to(concept, access))
    terms = concept.terms.exclude(kind=TermKind.HIDDEN).order_by("language", "kind", "pk")
    context = {
        **_language_choice(given, concept.terms.all()),
        "notations": values_of(concept.statements, NOTATION),
        "mappings": _mappings(concept),
        "groups": [group for uri, group in groups.items() if uri in uris],
        "concept": concept,
        "thesaurus": concept.thesaurus,
        "level": tree.opened_to(concept, paths[0] if paths else [], access, given["language"]),
        "paths": paths,
        "languages": [(tag, list(own)) for tag, own in groupby(terms, lambda term: term.language)],
        "notes": concept.notes.order_by("kind", "language", "pk"),
        "broader": broader,
        "narrower": narrower,
        "related": related,
        "replacements": instead,
        "nodes": access.nodes()
        .filter(links__concept=concept)
        .select_related("document")[:SHOWN_NODES],
        "api_url": reverse("api:concept-detail", args=[key]),
    }
    ancestors = [each for path in paths for each in path]
    in_language([concept, *ancestors, *broader, *related, *instead, *narrower["results"]], language)
    return render(request, "thesaurus/concept.html", context)
