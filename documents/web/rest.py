"""What all routes share: paging, errors as `detail`, and JSON whatever the Accept header says."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from rest_framework import exceptions
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.views import exception_handler

from documents import limits
from documents.errors import InputError

# The largest key or offset that both databases take.
MAX_INTEGER = 2**31 - 1


class Pagination(LimitOffsetPagination):
    default_limit = 100
    max_limit = limits.PAGE_SIZE

    def get_offset(self, request: Request) -> int:
        return min(super().get_offset(request), MAX_INTEGER)


class AlwaysJson(DefaultContentNegotiation):
    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderers = list(renderers)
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


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        place = {"file": error.file, "line": error.line, "column": error.column}
        known = {name: value for name, value in place.items() if value}
        return Response({"detail": str(error), **known}, status=error.status)
    if isinstance(error, exceptions.ValidationError | DjangoValidationError):
        errors = as_serializer_error(error)
        return Response({"detail": describe_errors(errors), "errors": errors}, status=400)
    return exception_handler(error, context)
