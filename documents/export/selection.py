"""What an export format is given, and what it has to be."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from documents.access.content import Content, Span
from documents.access.rules import Access
from documents.models import OutlineNode


class Selection(NamedTuple):
    """The part that was asked for. Read its XML through `content`, which hides what it must."""

    content: Content
    access: Access
    span: Span
    node: OutlineNode | None
    element: int | None
    parameters: dict[str, Any]

    @property
    def is_document(self) -> bool:
        return self.node is None and not self.element


class ExportFormat(NamedTuple):
    write: Callable[[Selection], Iterable[str] | Iterable[bytes]]  # Text is sent as UTF-8.
    media_type: str  # May hold a parameter's value, as in `{encoding}`.
    suffix: str
