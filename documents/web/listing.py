"""The list of documents, for its page and its route."""

from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from rest_framework import serializers

from documents import limits
from documents.access import Access
from documents.describing import describe_document
from documents.lookups import find_collection
from documents.models.document import ADVISED_DUMMY_SHARE
from documents.web.pages import api_twin, reading_page
from documents.web.parameters import PagedParameters, with_page_links


class ListParameters(PagedParameters):
    limit = serializers.IntegerField(default=50, min_value=0, max_value=limits.PAGE_SIZE)
    collection = serializers.CharField(required=False, help_text="Only this one, by name or id.")
    name = serializers.CharField(required=False, help_text="Only the document of this name.")
    q = serializers.CharField(required=False, help_text="Text in the name or the title.")


def list_documents(request: HttpRequest, access: Access) -> dict[str, Any]:
    parameters = ListParameters.read(request.GET)
    documents = access.documents().select_related("collection").defer("prolog", "epilog")
    if "collection" in parameters:
        documents = documents.filter(collection=find_collection(access, parameters["collection"]))
    if "name" in parameters:
        documents = documents.filter(name=parameters["name"])
    if text := parameters.get("q"):
        # Elsewhere the title may be hidden.
        in_title = Q(title__icontains=text, collection__in=access.whole_collections())
        documents = documents.filter(Q(name__icontains=text) | in_title)
    limit, offset = parameters["limit"], parameters["offset"]
    results = [describe_document(one, access) for one in documents[offset : offset + limit]]
    return with_page_links({"count": documents.count(), "results": results}, request, limit, offset)


@reading_page
def documents_page(request: HttpRequest, access: Access) -> HttpResponse:
    context = {
        "answer": list_documents(request, access),
        "collections": access.collections(),
        "advised_share": ADVISED_DUMMY_SHARE,
        "api_url": api_twin(request, "api:documents"),
    }
    return render(request, "documents/list.html", context)
