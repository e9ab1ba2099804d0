"""The list of documents, for its page and its route."""

from typing import Any

from django.db.models import Q
from django.http import HttpRequest
from rest_framework import serializers

from core import limits
from core.database import contains_in_any_case
from core.http.parameters import PagedParameters, with_page_links
from documents.access.descriptions import describe_documents
from documents.access.names import find_collection
from documents.access.rules import Access


class ListParameters(PagedParameters):
    limit = serializers.IntegerField(default=50, min_value=0, max_value=limits.PAGE_SIZE)
    collection = serializers.CharField(required=False, help_text="Only this one, by name or id.")
    name = serializers.CharField(required=False, help_text="Only the document of this name.")
    q = serializers.CharField(
        required=False, max_length=limits.QUERY_LENGTH, help_text="Text in the name or the title."
    )


def list_documents(request: HttpRequest, access: Access) -> dict[str, Any]:
    parameters = ListParameters.read(request.GET)
    documents = access.documents().select_related("collection").defer("prolog", "epilog")
    if "collection" in parameters:
        documents = documents.filter(collection=find_collection(access, parameters["collection"]))
    if "name" in parameters:
        documents = documents.filter(name=parameters["name"])
    if text := parameters.get("q"):
        # Elsewhere the title may be hidden.
        in_title = contains_in_any_case("title", text) & Q(
            collection__in=access.whole_collections()
        )
        documents = documents.filter(contains_in_any_case("name", text) | in_title)
    limit, offset = parameters["limit"], parameters["offset"]
    results = describe_documents(list(documents[offset : offset + limit]), access)
    return with_page_links({"count": documents.count(), "results": results}, request, limit, offset)
