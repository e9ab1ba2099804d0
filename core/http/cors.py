"""Routes that only read, and that pages on other sites may call."""

from rest_framework.permissions import AllowAny
from rest_framework.views import APIView

# With no credentials allowed, such a page gets only what any visitor may see.
CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Methods": "GET, POST, OPTIONS",
    "Access-Control-Allow-Headers": "Content-Type",
}


class OpenRoute(APIView):
    permission_classes = [AllowAny]

    @property
    def default_response_headers(self) -> dict[str, str]:
        return super().default_response_headers | CORS


class ForeignRoute(OpenRoute):
    """One of another program's API, which that program's own schema describes."""

    schema = None
