from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.keywords.parameters import ValueListSchema, ValueParameters
from search.keywords.values import list_values


class FacetsRoute(APIView):
    @extend_schema(parameters=[ValueParameters], responses=ValueListSchema)
    def get(self, request: Request) -> Response:
        """One field's values among the hits of a search, or in all documents."""
        parameters = ValueParameters.read(request.query_params)
        answer = list_values(parameters, Access.for_user(request.user))
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))
