from django.http import HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import Parameters
from documents.access.content import Content
from documents.access.images import SIZES, VisibleImages, read_image
from documents.access.rules import Access

# An SVG that is opened by itself runs no script, loads nothing, and is not of this site.
POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


class ImageParameters(Parameters):
    size = serializers.ChoiceField(
        list(SIZES),
        default="original",
        help_text="original; full, which any browser can show; or thumbnail.",
    )


class ImageRoute(APIView):
    @extend_schema(parameters=[ImageParameters], responses={(200, "image/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int, path: str) -> HttpResponseBase:
        """An image that the document refers to, for those who may read the referring element."""
        size = ImageParameters.read(request.query_params)["size"]
        with snapshot():
            access = Access.for_user(request.user)
            image = VisibleImages(Content(access.document(pk), access)).named(path)
            tag = f'"{image.checksum[:32]}-{size}"'
            response = get_conditional_response(request, tag)
            if response is None:
                response = HttpResponse(*read_image(image, size))
        response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
        response["Content-Security-Policy"] = POLICY
        return response
