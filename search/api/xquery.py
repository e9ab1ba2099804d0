from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.http.responses import file_response
from documents.access.permissions import require_permission
from documents.access.rules import Access
from search.xquery import service


class XQueryRoute(APIView):
    @extend_schema(request=service.XQueryParameters, responses=service.XQueryAnswerSchema)
    def post(self, request: Request) -> HttpResponseBase:
        """Runs a read-only XQuery on what the user may see. It needs a permission."""
        require_permission(request.user, service.PERMISSION)
        given = service.XQueryParameters.read(request.data)
        items = service.run_xquery(given["query"], Access.for_user(request.user))
        if given["format"] == "json":
            return Response(service.as_json(items))
        return file_response(service.as_file(items, given["format"]))
