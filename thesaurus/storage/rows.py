"""Changes to many rows, in statements that stay below SQLite's limit on parameters."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Model, QuerySet

from core.database import batches


def in_batches(
    model: type[Model], keys: Iterable[int], field: str = "pk"
) -> Iterator[QuerySet[Any]]:
    for some in batches(keys):
        yield model._default_manager.filter(**{f"{field}__in": some})


def delete_rows(model: type[Model], keys: Iterable[int]) -> None:
    for some in in_batches(model, keys):
        some.delete()
