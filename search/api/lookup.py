from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import with_page_links
from core.http.responses import file_response
from documents.access.rules import Access
from search.lookup.parameters import (
    CompletionsSchema,
    LookupAnswerSchema,
    LookupParameters,
    SuggestParameters,
)
from search.lookup.regeneration import export_lookup
from search.lookup.resolution import complete
from search.lookup.service import look_up


class LookupRoute(APIView):
    @extend_schema(parameters=[LookupParameters], responses=LookupAnswerSchema)
    def get(self, request: Request) -> HttpResponseBase:
        """The nodes that a term or a synonym names, or those around them."""
        parameters = LookupParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            lookup = look_up(parameters, access)
            if parameters["format"] != "json":
                return file_response(export_lookup(lookup, parameters["format"], access))
        answer = lookup.to_json(access)
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))


class LookupSuggestRoute(APIView):
    @extend_schema(parameters=[SuggestParameters], responses=CompletionsSchema)
    def get(self, request: Request) -> Response:
        """Names of nodes, and synonyms, that start so."""
        prefix = SuggestParameters.read(request.query_params)["q"]
        return Response({"results": complete(prefix, Access.for_user(request.user))})
