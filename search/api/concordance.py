from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import with_page_links
from core.http.responses import file_response
from documents.access.rules import Access
from search.keywords.concordance import (
    ConcordanceParameters,
    ConcordanceSchema,
    concordance,
    download_concordance,
)


class ConcordanceRoute(APIView):
    @extend_schema(parameters=[ConcordanceParameters], responses=ConcordanceSchema)
    def get(self, request: Request) -> HttpResponseBase:
        """Every occurrence, with the words on either side of it."""
        parameters = ConcordanceParameters.read(request.query_params)
        with snapshot():
            answer = concordance(parameters, Access.for_user(request.user))
        if parameters["format"] == "csv":
            return file_response(download_concordance(answer["results"]))
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))
