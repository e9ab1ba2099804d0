"""The similarity page and its route."""

from collections.abc import Mapping
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from documents.access import Access
from documents.database import snapshot
from documents.errors import InputError
from documents.web.pages import api_twin, scope_context
from documents.web.parameters import with_page_links
from search.similarity.example import read_file
from search.similarity.parameters import SimilarAnswerSchema, SimilarParameters, SimilarUpload
from search.similarity.presenting import describe_form, filled_fields, posted_pages
from search.similarity.service import similar

# Servers and proxies refuse longer addresses.
LONGEST_QUERY_STRING = 2000


class SimilarRoute(APIView):
    # POST only carries a long example: it changes nothing.
    permission_classes = [AllowAny]

    @extend_schema(parameters=[SimilarParameters], responses=SimilarAnswerSchema)
    def get(self, request: Request) -> Response:
        """The documents that are most like an example, each at its most similar element."""
        return _respond(request, SimilarParameters.read(request.query_params))

    @extend_schema(request=SimilarUpload, responses=SimilarAnswerSchema)
    def post(self, request: Request) -> Response:
        """The same, for a long example or a file. Post it again to `next` for the next page."""
        given: Any = request.data
        if isinstance(given, QueryDict):
            given = filled_fields(given) | request.FILES.dict()
        if not isinstance(given, Mapping):
            raise InputError(_("The body must be a JSON object."))
        stated = {name: value for name, value in given.items() if value is not None}
        return _respond(request, SimilarUpload.read(stated | filled_fields(request.query_params)))


def _respond(request: Request, parameters: dict[str, Any]) -> Response:
    with snapshot():
        answer = similar(parameters, Access.for_user(request.user))
    return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))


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
