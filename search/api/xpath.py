from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import with_page_links
from core.http.responses import file_response
from documents.access.rules import Access
from search.xpath.downloads import download_results
from search.xpath.parameters import (
    PathListSchema,
    PathParameters,
    XPathAnswerSchema,
    XPathParameters,
)
from search.xpath.path_list import list_paths
from search.xquery.xpath import answer_xpath


class XPathRoute(APIView):
    @extend_schema(parameters=[XPathParameters], responses=XPathAnswerSchema)
    def get(self, request: Request) -> HttpResponseBase:
        """The results of an XPath in document order, with the plan that found them."""
        parameters = XPathParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            answer = answer_xpath(parameters, access)
            if parameters["format"] != "json":
                export = download_results(answer["results"], parameters["format"], access)
                return file_response(export)
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))


class PathsRoute(APIView):
    @extend_schema(parameters=[PathParameters], responses=PathListSchema)
    def get(self, request: Request) -> Response:
        """The distinct paths, with their numbers of elements and documents."""
        parameters = PathParameters.read(request.query_params)
        with snapshot():
            answer = list_paths(parameters, Access.for_user(request.user))
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))
