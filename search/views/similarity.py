"""The similarity page."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from core.database import snapshot
from core.errors import InputError
from core.http.pages import api_twin
from core.http.parameters import filled_fields, with_page_links
from documents.access.rules import Access
from documents.views.pages import scope_context
from search.similarity.example import read_file
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar
from search.views.similarity_form import describe_form, posted_pages

# Servers and proxies refuse longer addresses.
LONGEST_QUERY_STRING = 2000


@require_http_methods(["GET", "HEAD", "POST"])
def similar_page(request: HttpRequest) -> HttpResponse:
    is_posted = request.method == "POST"
    given = filled_fields(request.POST if is_posted else request.GET)
    upload = request.FILES.get("file")
    if is_posted and not upload and len(query := _bookmark(given)) <= LONGEST_QUERY_STRING:
        return redirect(f"{request.path}?{query}")
    status = 200
    with snapshot():
        access = Access.for_user(request.user)
        context = scope_context(request, access) | describe_form(request, given, access)
        if upload or context["is_asked"]:
            try:
                if isinstance(upload, UploadedFile):
                    # Into the form, so that other weights and pages need no second upload.
                    given["xml"] = read_file(upload)
                parameters = SimilarParameters.read(given)
                answer = similar(parameters, access)
                paging = parameters["limit"], parameters["offset"]
                context["answer"] = with_page_links(answer, None if is_posted else request, *paging)
                if is_posted:
                    context |= posted_pages(answer["count"], *paging)
                else:
                    context["api_url"] = api_twin(request, "api:similar", way=None)
            except InputError as error:
                context["error"], status = str(error), error.status
    return render(request, "similarity/similar.html", context | {"upload": upload}, status=status)


def _bookmark(given: dict[str, Any]) -> str:
    """The query string, without what is as by default."""
    query = QueryDict(mutable=True)
    for name, field in SimilarParameters().fields.items():
        if name in given and given[name] != str(field.default):
            query[name] = given[name]
    if "xml" not in query:
        query["way"] = "xml"
    return query.urlencode()
