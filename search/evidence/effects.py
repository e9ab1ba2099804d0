"""What an added term does to a search. Call these inside `core.database.snapshot`."""

from typing import Any

from django.http import HttpRequest
from rest_framework import serializers

from core import limits
from core.http.parameters import Parameters, key_field, with_page_links
from documents.access.rules import Access
from search.evidence.terms import as_phrase, count_occurrences
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.models import Term, TermKind, Thesaurus

# An added term swamps a query if it multiplies the hits by this much, and to at least so many.
SWAMPING_FACTOR = 10
SWAMPING_HITS = 20


class SwampingParameters(Parameters):
    offset = key_field("Concepts to pass over, in alphabetical order.")
    limit = serializers.IntegerField(
        default=limits.PAGE_SIZE,
        min_value=1,
        max_value=limits.PAGE_SIZE,
        help_text="Concepts to check.",
    )


def _search(query: str, access: Access, **options: Any) -> dict[str, Any]:
    return search(SearchParameters.read({"q": query, "limit": 0, **options}), access)


def effect_of_synonym(query: str, synonym: str, access: Access) -> tuple[int, int]:
    """The hits of a search for `query` now, and once it also finds the synonym."""
    either = f"{as_phrase(query)} OR {as_phrase(synonym)}"
    return _search(as_phrase(query), access)["count"], _search(either, access)["count"]


def list_swamping(request: HttpRequest, access: Access, thesaurus: Thesaurus) -> dict[str, Any]:
    """The terms that swamp a search for their concept's label, for a page of concepts."""
    asked = SwampingParameters.read(request.GET)
    offset, limit = asked.get("offset", 0), asked["limit"]
    concepts = visible_concepts(access).filter(thesaurus=thesaurus, is_deprecated=False)
    labels = dict(
        concepts.order_by("label", "pk").values_list("pk", "label")[offset : offset + limit]
    )
    terms = list(Term.objects.filter(concept__in=labels).order_by("pk"))
    counts = count_occurrences(terms, access)
    named = [
        it for it in terms if it.kind == TermKind.PREFERRED and it.text == labels[it.concept_id]
    ]
    own = {term.concept_id: counts[term.pk] for term in named}
    results: list[dict[str, Any]] = []
    # Counting occurrences is cheap and finds the suspects. Real searches then decide.
    for term in terms:
        least = max(SWAMPING_FACTOR * own.get(term.concept_id, 0) / 3, SWAMPING_HITS / 2)
        if term.is_added and counts[term.pk] >= least:
            label = labels[term.concept_id]
            hits = _search(as_phrase(label), access)["count"]
            without = _search(as_phrase(label), access, off=[term.text])["count"]
            if hits >= max(SWAMPING_FACTOR * without, SWAMPING_HITS):
                about = {
                    "concept": term.concept_id,
                    "label": label,
                    "id": term.pk,
                    "text": term.text,
                }
                results.append(
                    about | {"language": term.language, "hits": hits, "without": without}
                )
    results.sort(key=lambda result: -result["hits"])
    answer = {"count": concepts.count(), "checked": len(labels), "results": results}
    return with_page_links(answer, request, limit, offset)
