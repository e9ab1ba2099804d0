from collections.abc import Mapping
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.errors import InputError
from core.http.parameters import filled_fields, with_page_links
from documents.access.rules import Access
from search.similarity.parameters import SimilarAnswerSchema, SimilarParameters, SimilarUpload
from search.similarity.service import similar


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
