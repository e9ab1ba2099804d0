"""The OpenAPI schema's route."""

from typing import Any

from drf_spectacular.views import SpectacularAPIView
from rest_framework.request import Request


class SchemaRoute(SpectacularAPIView):
    def get_format_suffix(self, **_arguments: Any) -> str | None:
        """REST framework's own reading of `format` is off, since our routes use the name."""
        request: Request = self.request
        wanted = request.query_params.get("format")
        return wanted if wanted in {one.format for one in self.renderer_classes} else None


def allow_empty_defaults(result: Any, **_context: Any) -> Any:
    """A parameter that is empty unless it is given cannot also have a least length."""
    if isinstance(result, dict) and result.get("default") == "":
        result.pop("minLength", None)
    if isinstance(result, dict | list):
        for part in result.values() if isinstance(result, dict) else result:
            allow_empty_defaults(part)
    return result
