"""The transaction in which documents, outlines and index change together."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from documents.models import Store


@contextmanager
def writing() -> Iterator[Store]:
    """One transaction over documents, outlines and index. Writers take turns on the store's row."""
    with transaction.atomic():
        store, _created = Store.objects.select_for_update().get_or_create(pk=1)
        yield store
