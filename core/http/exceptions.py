"""Every error of a route is JSON with a `detail`."""

from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.views import exception_handler

from core.errors import InputError
from core.http.rest import describe_errors


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        place = {"file": error.file, "line": error.line, "column": error.column}
        place["code"] = getattr(error, "code", None)
        known = {name: value for name, value in place.items() if value}
        return Response({"detail": str(error), **known}, status=error.status)
    if isinstance(error, exceptions.ValidationError | DjangoValidationError):
        errors = as_serializer_error(error)
        return Response({"detail": describe_errors(errors), "errors": errors}, status=400)
    if isinstance(error, RecursionError) and "JSON" in str(error):
        error = exceptions.ParseError(_("The JSON is nested too deeply."))
    return exception_handler(error, context)
