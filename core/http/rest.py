"""What all routes share: paging, and JSON whatever the Accept header says."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import orjson
from rest_framework import exceptions, serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request
from rest_framework.utils.encoders import JSONEncoder

from core import limits

# The largest key or offset that both databases take.
MAX_INTEGER = 2**31 - 1


class Pagination(LimitOffsetPagination):
    default_limit = 100
    max_limit = limits.PAGE_SIZE

    def get_offset(self, request: Request) -> int:
        return min(super().get_offset(request), MAX_INTEGER)


class QuickJson(JSONRenderer):
    """Writes with orjson, in a tenth of the time. What that cannot write is left to DRF."""

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None
    ) -> bytes:
        if data is not None and "indent" not in (accepted_media_type or ""):
            with suppress(orjson.JSONEncodeError):
                content = orjson.dumps(data, JSONEncoder().default, orjson.OPT_PASSTHROUGH_DATETIME)
                for separator in ("\u2028", "\u2029"):  # Older JavaScript takes them for line ends.
                    content = content.replace(
                        separator.encode(), separator.encode("unicode_escape")
                    )
                return content
        return super().render(data, accepted_media_type, renderer_context)


class AlwaysJson(DefaultContentNegotiation):
    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderers = list(renderers)
        if len(renderers) == 1 and "indent" not in request.META.get("HTTP_ACCEPT", ""):
            return renderers[0], renderers[0].media_type
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except exceptions.NotAcceptable:
            return renderers[0], renderers[0].media_type


def describe_errors(errors: Any) -> str:
    """A serializer's errors as one sentence per field."""
    if isinstance(errors, dict):
        return " ".join(
            ("" if field == "non_field_errors" else f"{field}: ") + describe_errors(messages)
            for field, messages in errors.items()
        )
    if isinstance(errors, list):
        return " ".join(describe_errors(message) for message in errors)
    return str(errors)


class ListSchema(serializers.Serializer):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
