from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from core.database import snapshot
from core.http.responses import file_response
from documents.access.rules import Access
from documents.export.citations import FORMATS, CitationParameters, cite


class CitationRoute(APIView):
    @extend_schema(
        parameters=[CitationParameters],
        responses={(200, media_type): OpenApiTypes.STR for _, media_type, _ in FORMATS.values()},
    )
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        """A citation of the document or of one element, with its permalink."""
        parameters = CitationParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            citation = cite(access.document(pk), access, parameters, request.build_absolute_uri)
        return file_response(citation)
