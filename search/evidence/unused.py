"""The terms that no document uses, for their page and their route."""

from typing import Any

from django.http import HttpRequest
from rest_framework import serializers

from core import limits
from core.http.parameters import Parameters, key_field, with_page_links
from documents.access.rules import Access
from search.evidence.terms import unused_terms
from thesaurus.concepts.visibility import visible_terms
from thesaurus.models import Thesaurus


class UnusedParameters(Parameters):
    offset = key_field("Terms to pass over, in alphabetical order.")
    limit = serializers.IntegerField(
        default=limits.PAGE_SIZE,
        min_value=1,
        max_value=limits.PAGE_SIZE,
        help_text="Terms to check.",
    )


def list_unused(request: HttpRequest, access: Access, thesaurus: Thesaurus) -> dict[str, Any]:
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
