"""One serializer describes a query's parameters for its page, its route and its command."""

from collections.abc import Mapping
from copy import copy
from functools import cache
from typing import Any

from django.http import HttpRequest, QueryDict
from django.utils.datastructures import MultiValueDict
from rest_framework import serializers
from rest_framework.fields import empty
from rest_framework.utils.urls import replace_query_param

from core import limits
from core.errors import InputError
from core.http.rest import MAX_INTEGER, describe_errors


def key_field(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(
        required=False, min_value=0, max_value=MAX_INTEGER, help_text=help_text
    )


class Parameters(serializers.Serializer):
    @classmethod
    def read(cls, given: object) -> dict[str, Any]:
        """The valid values. A form's empty field counts as not given."""
        if isinstance(given, QueryDict):
            filled = {name: [v for v in values if v != ""] for name, values in given.lists()}
            given = MultiValueDict({name: values for name, values in filled.items() if values})
        try:
            return dict(_validator(cls).run_validation(given))
        except serializers.ValidationError as error:
            raise InputError(describe_errors(error.detail)) from None

    def to_internal_value(self, data: Any) -> Any:
        """Most parameters are not given, and to validate each of them took a tenth of a search."""
        if self.parent or not isinstance(data, Mapping) or self.partial:
            return super().to_internal_value(data)
        unsaid, defaults = _without_values(type(self))
        narrowed = copy(self)
        narrowed.fields = {  # type: ignore[assignment]
            name: field for name, field in self.fields.items() if name in data or name not in unsaid
        }
        lists: dict[str, list] = {name: [] for name, default in defaults.items() if default is list}
        return defaults | lists | super(Parameters, narrowed).to_internal_value(data)


@cache
def _without_values(parameters: type[Parameters]) -> tuple[set[str], dict[str, Any]]:
    """The fields whose absence always has the same outcome, and the defaults among those."""
    plain = {
        name: field.default
        for name, field in _validator(parameters).fields.items()
        if not (field.required or field.read_only or hasattr(parameters, f"validate_{name}"))
        and field.source == name
        and (
            isinstance(field.default, str | int | float)
            or field.default is list
            or (field.default is empty and field.default_empty_html is empty)
        )
    }
    return set(plain), {name: default for name, default in plain.items() if default is not empty}


@cache
def _validator(parameters: type[Parameters]) -> Parameters:
    """Shared, since making a serializer's fields takes as long as a small search."""
    return parameters()


class PagedParameters(Parameters):
    limit = serializers.IntegerField(
        default=10, min_value=0, max_value=limits.PAGE_SIZE, help_text="Results per page."
    )
    offset = serializers.IntegerField(
        default=0, min_value=0, max_value=MAX_INTEGER, help_text="Results to skip."
    )


def with_page_links(
    answer: dict[str, Any], request: HttpRequest | None, limit: int, offset: int
) -> dict[str, Any]:
    """Adds `next` and `previous` to an answer that has a `count`. A command has no links."""
    links: dict[str, str | None] = {"next": None, "previous": None}
    if request is not None and limit:
        url = request.build_absolute_uri()
        if offset + limit < answer["count"]:
            links["next"] = replace_query_param(url, "offset", offset + limit)
        if offset:
            links["previous"] = replace_query_param(url, "offset", max(offset - limit, 0))
    return {"count": answer["count"], **links, **answer}


def filled_fields(form: QueryDict) -> dict[str, Any]:
    return {name: value for name, value in form.items() if isinstance(value, str) and value.strip()}
