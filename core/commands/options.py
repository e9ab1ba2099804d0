"""A route's parameters as its command's options."""

from collections.abc import Iterable
from typing import Any

from django.core.management.base import CommandParser
from rest_framework import serializers

from core.http.parameters import Parameters


def add_options(parser: CommandParser, parameters: type[Parameters], skip: Iterable[str]) -> None:
    """An `--option` for each of a route's parameters."""
    for name, field in parameters().fields.items():
        if name in skip:
            continue
        help_text = str(field.help_text or "").replace("%", "%%")
        flags = dict.fromkeys([f"--{name.replace('_', '-')}", f"--{name}"])
        if isinstance(field, serializers.BooleanField):
            parser.add_argument(*flags, action="store_true", default=None, help=help_text)
        elif isinstance(field, serializers.ListField):
            parser.add_argument(*flags, action="append", help=help_text)
        else:
            parser.add_argument(*flags, help=help_text)


def read_options(parameters: type[Parameters], options: dict[str, Any]) -> dict[str, Any]:
    names = parameters().fields.keys()
    return parameters.read({name: options[name] for name in names if options.get(name) is not None})
