"""Lets what repeats a node's label follow it. The thesaurus registers itself here."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager

from django.db.models import QuerySet

from documents.models import OutlineNode

followers: list[Callable[[QuerySet[OutlineNode]], AbstractContextManager[None]]] = []


@contextmanager
def relabelling(nodes: QuerySet[OutlineNode]) -> Iterator[None]:
    """Around a write that may change the labels of these nodes."""
    with ExitStack() as stack:
        for follower in followers:
            stack.enter_context(follower(nodes))
        yield
