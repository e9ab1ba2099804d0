from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import with_page_links
from core.http.responses import file_response
from documents.access.rules import Access
from search.keywords.misses import note_miss
from search.keywords.parameters import SearchAnswerSchema, SearchParameters
from search.keywords.service import search
from search.results.downloads import download_hits


class SearchRoute(APIView):
    @extend_schema(parameters=[SearchParameters], responses=SearchAnswerSchema)
    def get(self, request: Request) -> HttpResponseBase:
        """Ranked fragments, with the terms that the thesaurus added."""
        parameters = SearchParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            answer = search(parameters, access)
            if parameters["format"] != "json":
                return file_response(download_hits(answer["results"], parameters["format"], access))
        note_miss(parameters, answer)
        return Response(with_page_links(answer, request, parameters["limit"], parameters["offset"]))
